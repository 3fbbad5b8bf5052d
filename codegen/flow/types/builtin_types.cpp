// The table of builtins gives each one's kinds. These rules add what it cannot say: how the type of
// a result follows from the types of the arguments.
#include "codegen/flow/types/inference.h"

#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class Rules {
public:
  Rules(const Program& program, const Instruction& call)
      : program_(program), types_(program.types), call_(call), builtin_(*call.builtin) {}

  const Type* result() const {
    for (std::size_t index = 0; index < call_.operands.size(); ++index) {
      if (!argument(index).kinds.overlaps(builtin_.parameter(index).kinds)) {
        return types_.nothing();
      }
    }
    const bool mayDefault = builtin_.hasDefault(call_.operands.size()) && !field();
    return mayDefault ? types_.join(success(), &argument(call_.operands.size() - 1)) : success();
  }

  bool cannotThrow() const {
    for (std::size_t index = 0; index < call_.operands.size(); ++index) {
      const Parameter& parameter = builtin_.parameter(index);
      if (!argument(index).kinds.within(parameter.kinds) ||
          parameter.range != Parameter::Range::Any) {
        return false;
      }
    }
    const bool hasFallback = call_.isExtraction() && builtin_.hasDefault(call_.operands.size());
    return !builtin_.has(Builtin::Throws) || hasFallback || field().has_value();
  }

private:
  const Type& argument(std::size_t index) const { return *program_.typeOf(call_.operands[index]); }
  Kind resultKind() const { return builtin_.result.first(); }

  // The field of a tuple or record that is certain to be read or replaced.
  std::optional<std::size_t> field() const {
    const bool selects = call_.isExtraction() || call_.is(BuiltinId::ArrUpdate) ||
                         call_.is(BuiltinId::MapInsert) || call_.is(BuiltinId::MapContains);
    if (!selects || call_.operands[1].variable != nullptr) {
      return std::nullopt;
    }
    return argument(0).fieldOf(call_.operands[1].constant);
  }

  bool lacksField() const {
    return argument(0).hasFields && call_.operands[1].variable == nullptr && !field();
  }

  const Type* success() const {
    switch (builtin_.id) {
    case BuiltinId::Add:
    case BuiltinId::Subtract:
    case BuiltinId::Multiply:
    case BuiltinId::Divide:
      return arithmetic();
    case BuiltinId::Min:
    case BuiltinId::Max:
      return anyArgument();
    case BuiltinId::Not:
      return negation();
    case BuiltinId::ArrGet:
    case BuiltinId::AppGet:
    case BuiltinId::MapGet:
      return field()        ? argument(0).fields[*field()]
             : lacksField() ? types_.nothing()
                            : argument(0).items;
    case BuiltinId::MapContains:
      return types_.of(field() ? Kind::True : lacksField() ? Kind::False : KindSet::bools());
    case BuiltinId::ArrUpdate:
      return argument(0).hasFields ? withField() : collection(nullptr, &argument(2));
    case BuiltinId::MapInsert:
      return field() ? withField() : collection(&argument(1), &argument(2));
    case BuiltinId::ArrInsert:
      return collection(nullptr, &argument(2));
    case BuiltinId::ArrPush:
    case BuiltinId::ArrPushFront:
      return collection(nullptr, &argument(1));
    case BuiltinId::SetInsert:
      return collection(&argument(1), nullptr);
    case BuiltinId::ArrRepeat:
      return types_.collection(Kind::Array, nullptr, &argument(1));
    case BuiltinId::ArrSplice:
      return collection(nullptr, argument(2).items);
    case BuiltinId::ArrConcat:
    case BuiltinId::SetUnion:
    case BuiltinId::SetSymmetricDifference:
    case BuiltinId::MapUnion:
    case BuiltinId::MapSymmetricDifference:
      return collection(argument(1).keys, argument(1).items);
    case BuiltinId::ArrRemove:
    case BuiltinId::ArrSlice:
    case BuiltinId::ArrPop:
    case BuiltinId::ArrPopFront:
    case BuiltinId::SetRemove:
    case BuiltinId::SetIntersection:
    case BuiltinId::SetDifference:
    case BuiltinId::SetSlice:
    case BuiltinId::MapRemove:
    case BuiltinId::MapIntersection:
    case BuiltinId::MapDifference:
    case BuiltinId::MapSlice:
      return collection(nullptr, nullptr);
    case BuiltinId::ArrSplit: {
      const Type* half = collection(nullptr, nullptr);
      return types_.tuple(Kind::Array, {half, half});
    }
    case BuiltinId::SetMin:
    case BuiltinId::SetMax:
    case BuiltinId::MapMinKey:
    case BuiltinId::MapMaxKey:
      return argument(0).keys;
    case BuiltinId::MapMin:
    case BuiltinId::MapMax:
      return argument(0).items;
    case BuiltinId::MapMinEntry:
    case BuiltinId::MapMaxEntry:
      return types_.tuple(Kind::Array, {argument(0).keys, argument(0).items});
    default:
      return types_.of(builtin_.result);
    }
  }

  // A mix of ints and floats throws, so one known operand decides for all.
  const Type* arithmetic() const {
    KindSet kinds = call_.operands.empty() ? Kind::Int : KindSet::numbers();
    for (std::size_t index = 0; index < call_.operands.size(); ++index) {
      kinds = kinds & argument(index).kinds;
    }
    return types_.of(kinds);
  }

  const Type* anyArgument() const {
    const Type* type = types_.nothing();
    for (std::size_t index = 0; index < call_.operands.size(); ++index) {
      type = types_.join(type, &argument(index));
    }
    return type;
  }

  const Type* negation() const {
    const KindSet kinds = argument(0).kinds;
    return types_.of(kinds.within(kFalsey)     ? Kind::True
                     : kinds.overlaps(kFalsey) ? KindSet::bools()
                                               : Kind::False);
  }

  // Like the first argument, of any size, and perhaps with more in it.
  const Type* collection(const Type* moreKeys, const Type* moreItems) const {
    const Type& old = argument(0);
    return types_.collection(resultKind(), moreKeys ? types_.join(old.keys, moreKeys) : old.keys,
                             moreItems ? types_.join(old.items, moreItems) : old.items);
  }

  const Type* withField() const {
    const Type& old = argument(0);
    std::vector<const Type*> fields = old.fields;
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (!field()) {
        fields[index] = types_.join(fields[index], &argument(2));
      } else if (index == *field()) {
        fields[index] = &argument(2);
      }
    }
    return resultKind() == Kind::Map ? types_.record(old.fieldNames, std::move(fields))
                                     : types_.tuple(Kind::Array, std::move(fields));
  }

  const Program& program_;
  const TypeTable& types_;
  const Instruction& call_;
  const Builtin& builtin_;
};

} // namespace

const Type* primitiveType(const Program& program, const Instruction& call) {
  return Rules(program, call).result();
}

bool cannotThrow(const Program& program, const Instruction& call) {
  return Rules(program, call).cannotThrow();
}

bool isRecordLiteral(const Instruction& literal) {
  const std::vector<Operand>& items = literal.operands;
  for (std::size_t index = 0; literal.kinds.has(Kind::Map) && index < items.size(); index += 2) {
    if (!items[index].isConstant(Kind::Keyword) ||
        (index > 0 && compare(items[index - 2].constant, items[index].constant) >= 0)) {
      return false;
    }
  }
  return literal.kinds.has(Kind::Map) && items.size() <= 2 * TypeTable::kMostFields;
}

const Type* literalType(const Program& program, const Instruction& literal) {
  const TypeTable& types = program.types;
  const Kind kind = literal.kinds.first();
  const Type* keys = types.nothing();
  std::vector<const Name*> names;
  std::vector<const Type*> items;
  for (std::size_t index = 0; const Operand& operand : literal.operands) {
    if (kind == Kind::Set || (kind == Kind::Map && index++ % 2 == 0)) {
      keys = types.join(keys, program.typeOf(operand));
      names.push_back(operand.constant.as<const Name>());
    } else {
      items.push_back(program.typeOf(operand));
    }
  }
  if (kind == Kind::Array || kind == Kind::Application) {
    return types.tuple(kind, std::move(items));
  }
  return isRecordLiteral(literal)
             ? types.record(std::move(names), std::move(items))
             : types.collection(kind, keys, types.tuple(Kind::Array, std::move(items))->items);
}

const Type* cursorItemType(const TypeTable& types, const Type& collection) {
  const Type* type = collection.keys;
  if (collection.kinds.overlaps({Kind::Array, Kind::Application})) {
    type = types.join(type, collection.items);
  }
  if (collection.kinds.has(Kind::String)) {
    type = types.join(type, types.of(Kind::Char));
  }
  return collection.kinds.has(Kind::Bytes) ? types.join(type, types.of(Kind::Int)) : type;
}

} // namespace pavo::flow
