#include "frontend/lint/inference/builtin_rules.h"

#include "runtime/collections/order.h"
#include "runtime/value/identity.h"

#include <algorithm>

namespace pavo::lint {
namespace {

class BuiltinRules {
public:
  BuiltinRules(const Builtin& builtin, std::span<const Estimate* const> arguments,
               Estimates& estimates)
      : builtin_(builtin), estimates_(estimates) {
    for (const Estimate* given : arguments) {
      arguments_.push_back(estimates.narrow(given, builtin.parameter(arguments_.size()).kinds));
    }
  }

  const Estimate* result() {
    if (std::ranges::any_of(arguments_, &Estimate::isNothing)) {
      return estimates_.nothing();
    }
    const bool mayDefault =
        builtin_.hasDefault(arguments_.size()) && !(builtin_.slot == Slot::Reads && hasField());
    return mayDefault ? estimates_.join(success(), arguments_.back()) : success();
  }

private:
  const Estimate& container() const { return *arguments_[0]; }

  // Whether the container is sure to have the key.
  bool hasField() const {
    const auto has = [this](const Row& row) { return row.find(*arguments_[1]) != nullptr; };
    return !container().rows.empty() && std::ranges::all_of(container().rows, has);
  }

  const Estimate* success() {
    switch (builtin_.typing) {
    case Typing::Arithmetic:
      return arithmetic();
    case Typing::AnyArgument:
      return anyArgument();
    case Typing::Negation:
      return negation(arguments_[0]);
    case Typing::Equality:
      return estimates_.equality(*arguments_[0], *arguments_[1]);
    case Typing::Inequality:
      return negation(estimates_.equality(*arguments_[0], *arguments_[1]));
    case Typing::SomeKey:
      return container().keys;
    case Typing::SomeItem:
      return someItem();
    case Typing::SomeEntry:
      return estimates_.ofItems(Kind::Array, {container().keys, container().items});
    case Typing::Updated:
      return hasField() ? updated() : grown();
    case Typing::Grown:
      return grown();
    case Typing::Shrunk:
      return shrunk(builtin_.result);
    case Typing::Halves:
      return estimates_.ofItems(Kind::Array,
                                {shrunk(container().kinds), shrunk(container().kinds)});
    case Typing::Repeated:
      return arrayOf(arguments_[1]);
    case Typing::Strings:
      return arrayOf(estimates_.of(Kind::String));
    case Typing::Zipped:
      return zipped();
    default:
      return declared();
    }
  }

  // These few decide the tests that programs make of a value's type and range.
  const Estimate* declared() {
    switch (builtin_.id) {
    case BuiltinId::Typeof:
      return typeOfArgument();
    case BuiltinId::Truthy:
      return negation(negation(arguments_[0]));
    case BuiltinId::LessOrEqual:
      return isInOrder(*arguments_[0], *arguments_[1]);
    default:
      return estimates_.of(builtin_.result);
    }
  }

  const Estimate* typeOfArgument() {
    const Estimate& argument = *arguments_[0];
    if (argument.kinds.within(kOpaques)) {
      return estimates_.ofOpaqueType(Kind::Symbol, argument.opaqueType);
    }
    if (argument.kinds.isSingle() || argument.kinds == KindSet::bools()) {
      return estimates_.ofValue(typeKeyword(argument.kinds.first()));
    }
    return estimates_.of(argument.kinds.overlaps(kOpaques) ? builtin_.result : Kind::Keyword);
  }

  const Estimate* isInOrder(const Estimate& left, const Estimate& right) {
    if (!left.number || !right.number) {
      return estimates_.of(KindSet::bools());
    }
    const auto valueOf = [](const Estimate& each) {
      return Value{tags::shape(each.kinds.first()), *each.number};
    };
    const bool holds = compare(valueOf(left), valueOf(right)) <= 0;
    return estimates_.ofTruth(holds, !holds);
  }

  const Estimate* negation(const Estimate* operand) {
    return estimates_.ofTruth(operand->mayBe(false), operand->mayBe(true));
  }

  // A mix of ints and floats throws, so one known operand decides for all.
  const Estimate* arithmetic() {
    KindSet kinds = arguments_.empty() ? Kind::Int : KindSet::numbers();
    for (const Estimate* argument : arguments_) {
      kinds = kinds & argument->kinds;
    }
    return estimates_.of(kinds);
  }

  const Estimate* anyArgument() {
    const Estimate* any = estimates_.nothing();
    for (const Estimate* argument : arguments_) {
      any = estimates_.join(any, argument);
    }
    return any;
  }

  const Estimate* someItem() {
    if (builtin_.result != KindSet::any()) { // a char or a byte
      return estimates_.of(builtin_.result);
    }
    return builtin_.slot == Slot::Reads ? estimates_.itemAt(container(), *arguments_[1])
                                        : container().items;
  }

  const Estimate* updated() {
    const Estimate* result = estimates_.nothing();
    for (Row row : container().rows) {
      row.fields[row.find(*arguments_[1]) - row.fields.data()] = arguments_[2];
      result = estimates_.join(result, estimates_.ofRow(std::move(row)));
    }
    return result;
  }

  const Estimate* grown() {
    const Estimate* keys = estimates_.nothing();
    const Estimate* items = estimates_.nothing();
    for (std::size_t index = 0; index < arguments_.size(); ++index) {
      const Estimate* argument = arguments_[index];
      const Parameter::Role role = builtin_.parameter(index).role;
      if (role == Parameter::Role::Container) {
        keys = estimates_.join(keys, argument->keys);
        items = estimates_.join(items, argument->items);
      } else if (role == Parameter::Role::Key) {
        keys = estimates_.join(keys, argument);
      } else if (role == Parameter::Role::Item) {
        items = estimates_.join(items, argument);
      }
    }
    return estimates_.collection(builtin_.result, keys, items);
  }

  const Estimate* shrunk(KindSet kinds) {
    return estimates_.collection(kinds, container().keys, container().items);
  }

  const Estimate* zipped() {
    std::vector<const Estimate*> fields;
    for (const Estimate* argument : arguments_) {
      fields.push_back(argument->items);
    }
    return arrayOf(estimates_.ofItems(Kind::Array, std::move(fields)));
  }

  const Estimate* arrayOf(const Estimate* item) {
    return estimates_.collection(Kind::Array, estimates_.nothing(), item);
  }

  const Builtin& builtin_;
  Estimates& estimates_;
  std::vector<const Estimate*> arguments_; // cut down to what the builtin takes
};

} // namespace

const Estimate* resultOfBuiltin(const Builtin& builtin, std::span<const Estimate* const> arguments,
                                Estimates& estimates) {
  return BuiltinRules(builtin, arguments, estimates).result();
}

KindSet kindsOfType(const Name* keyword) {
  KindSet kinds;
  for (KindSet left = KindSet::any() - kOpaques; !left.empty(); left = left - left.first()) {
    if (typeKeyword(left.first()).as<const Name>() == keyword) {
      kinds = kinds | left.first();
    }
  }
  return kinds;
}

} // namespace pavo::lint
