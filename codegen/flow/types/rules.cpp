// How the type of an instruction's result follows from the types of its operands. A builtin's row
// names one of these rules, as its `Typing`.
#include "codegen/flow/types/inference.h"

#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::flow {
namespace {

const Type* typeOfCValue(const TypeTable& types, foreign::Type type) {
  using foreign::Shape;
  switch (type.shape()) {
  case Shape::Void:
    return types.of(Kind::Nil);
  case Shape::Bool:
    return types.of(KindSet::bools());
  case Shape::Signed:
  case Shape::Unsigned:
    return types.of(Kind::Int);
  case Shape::Float:
    return types.of(Kind::Float);
  case Shape::String:
    return types.of({Kind::Nil, Kind::String});
  case Shape::Array:
    return types.collection(Kind::Array, nullptr, typeOfCValue(types, type.element()));
  case Shape::Struct:
    return types.of(Kind::Map);
  default:
    return types.of({Kind::Nil, Kind::ValueOpaque});
  }
}

const Type* resultOfCallOfC(const TypeTable& types, foreign::Declaration callee) {
  std::vector<const Type*> results = {typeOfCValue(types, callee.type().result())};
  for (const foreign::Type parameter : callee.type().parameters()) {
    if (parameter.is(foreign::Shape::Out)) {
      results.push_back(typeOfCValue(types, parameter.element()));
    }
  }
  if (callee.givesErrno()) {
    results.push_back(types.of(Kind::Int));
  }
  return results.size() == 1 ? results[0] : types.tuple(Kind::Array, std::move(results));
}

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
  Role roleOf(std::size_t index) const { return builtin_.parameter(index).role; }
  Kind resultKind() const { return builtin_.result.first(); }
  Kind containerKind() const { return builtin_.parameters[0].kinds.first(); }

  // Only the items of arrays, applications and maps are described one by one.
  bool hasFields() const {
    return !call_.operands.empty() && roleOf(0) == Role::Container && argument(0).hasFields &&
           builtin_.parameters[0].kinds.within({Kind::Array, Kind::Application, Kind::Map});
  }

  // The field of a tuple or record that is certain to be read or replaced.
  std::optional<std::size_t> field() const {
    const bool selects = builtin_.slot != Slot::ReadsAll && builtin_.slot != Slot::RemovesBelow &&
                         builtin_.typing != Typing::SomeKey;
    const std::optional<Value> key = call_.constantKey();
    return selects && hasFields() && key ? argument(0).fieldOf(*key) : std::nullopt;
  }

  bool lacksField() const { return hasFields() && call_.constantKey() && !field(); }

  const Type* success() const {
    switch (builtin_.typing) {
    case Typing::Declared:
      break;
    case Typing::Arithmetic:
      return arithmetic();
    case Typing::AnyArgument:
      return anyArgument();
    case Typing::Negation:
      return negation();
    case Typing::Equality:
      return equality(Kind::True, Kind::False);
    case Typing::Inequality:
      return equality(Kind::False, Kind::True);
    case Typing::Membership:
      return types_.of(field() ? Kind::True : lacksField() ? Kind::False : KindSet::bools());
    case Typing::SomeKey:
      return argument(0).keys;
    case Typing::SomeItem:
      return someItem();
    case Typing::SomeEntry:
      return types_.tuple(Kind::Array, {argument(0).keys, argument(0).items});
    case Typing::Updated:
      // An index that is not constant is still one of the tuple's, but such a key may be new.
      return field() || (hasFields() && containerKind() != Kind::Map) ? withField() : grown();
    case Typing::Grown:
      return grown();
    case Typing::Shrunk:
      return shrunk(resultKind());
    case Typing::Halves:
      return types_.tuple(Kind::Array, {shrunk(containerKind()), shrunk(containerKind())});
    case Typing::Repeated:
      return types_.collection(Kind::Array, nullptr, &argument(1));
    case Typing::Strings:
      return types_.collection(Kind::Array, nullptr, types_.of(Kind::String));
    case Typing::Zipped:
      return zipped();
    case Typing::CValue:
      return typeOfCValue(types_, foreign::Type(call_.operands[0].constant));
    }
    return types_.of(builtin_.result);
  }

  const Type* someItem() const {
    if (builtin_.result != KindSet::any()) { // a char or a byte
      return types_.of(builtin_.result);
    }
    if (const std::optional<std::size_t> index = field()) {
      return argument(0).fields[*index];
    }
    return lacksField() ? types_.nothing() : argument(0).items;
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

  const Type* zipped() const {
    std::vector<const Type*> fields(call_.operands.size());
    for (std::size_t index = 0; index < fields.size(); ++index) {
      fields[index] = argument(index).items;
    }
    return types_.collection(Kind::Array, nullptr, types_.tuple(Kind::Array, std::move(fields)));
  }

  const Type* equality(Kind ifEqual, Kind ifNot) const {
    if (call_.operands[0].sameAs(call_.operands[1])) {
      return types_.of(ifEqual);
    }
    return types_.of(argument(0).kinds.overlaps(argument(1).kinds) ? KindSet::bools() : ifNot);
  }

  const Type* shrunk(Kind kind) const {
    return types_.collection(kind, argument(0).keys, argument(0).items);
  }

  const Type* grown() const {
    const Type* keys = types_.nothing();
    const Type* items = types_.nothing();
    for (std::size_t index = 0; index < call_.operands.size(); ++index) {
      const Type& type = argument(index);
      if (roleOf(index) == Role::Container) {
        keys = types_.join(keys, type.keys);
        items = types_.join(items, type.items);
      } else if (roleOf(index) == Role::Key) {
        keys = types_.join(keys, &type);
      } else if (roleOf(index) == Role::Item) {
        items = types_.join(items, &type);
      }
    }
    return types_.collection(resultKind(), keys, items);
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
                                     : types_.tuple(resultKind(), std::move(fields));
  }

  const Program& program_;
  const TypeTable& types_;
  const Instruction& call_;
  const Builtin& builtin_;
};

const Type* literalType(const Program& program, const Instruction& literal) {
  const TypeTable& types = program.types;
  if (literal.valueType != nullptr) {
    return types.ofValueType(literal.valueType);
  }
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

const Type* resultOfApplying(const TypeTable& types, const Builtin& builtin,
                             const Type& arguments) {
  if (builtin.typing == Typing::Zipped) {
    const Type* row = types.collection(Kind::Array, nullptr, arguments.items->items);
    return types.collection(Kind::Array, nullptr, row);
  }
  return builtin.hasDefault(builtin.mostArguments) ? types.any() : types.of(builtin.result);
}

const Type* resultOfCall(const Program& program, const Instruction& call) {
  if (const std::optional<foreign::Declaration> callee = call.calleeInC()) {
    return resultOfCallOfC(program.types, *callee);
  }
  if (call.isApplication() && call.operands[1].isConstant(Kind::Function)) {
    return resultOfApplying(program.types, *asBuiltin(call.operands[1].constant),
                            *program.typeOf(call.operands[2]));
  }
  const Function* callee =
      call.function != nullptr ? call.function : program.typeOf(call.operands[0])->function;
  return callee != nullptr ? callee->result : program.types.any();
}

const Type* typeOfAllSlots(const TypeTable& types, const ValueType& type) {
  const Type* tuple = types.tuple(Kind::Array, type.slots);
  return type.hasOneCount ? tuple : types.collection(Kind::Array, nullptr, tuple->items);
}

const Type* typeOfResults(const Program& program, const Instruction& exit) {
  std::vector<const Type*> results;
  for (const Operand& operand : exit.operands) {
    results.push_back(program.typeOf(operand));
  }
  return results.size() == 1 ? results[0] : program.types.tuple(Kind::Array, std::move(results));
}

} // namespace

const Type* typeTestedBy(const TypeTable& types, const Instruction& test) {
  return test.valueType != nullptr ? types.ofValueType(test.valueType) : types.of(test.kinds);
}

const Type* typeOfResult(const Program& program, const Instruction& instruction) {
  const TypeTable& types = program.types;
  const auto first = [&] { return program.typeOf(instruction.operands[0]); };
  const auto number = [&] { return instruction.operands[1].constant.payload; };
  switch (instruction.op) {
  case Op::Copy:
  case Op::Assign:
    return first();
  case Op::Return:
    return typeOfResults(program, instruction);
  case Op::Part:
    return first()->isNothing() ? first() : first()->fields[number()];
  case Op::GetSlot:
    return instruction.valueType->slots[number()];
  case Op::SetSlot:
    return types.ofValueType(instruction.valueType);
  case Op::AllSlots:
    return typeOfAllSlots(types, *instruction.valueType);
  case Op::Primitive:
    return Rules(program, instruction).result();
  case Op::Call:
  case Op::TailCall:
    return resultOfCall(program, instruction);
  case Op::MakeFunction:
    return types.ofFunction(instruction.function);
  case Op::MakeCollection:
    return literalType(program, instruction);
  case Op::HasKind: {
    const Type* passing = types.narrow(first(), typeTestedBy(types, instruction));
    return types.of(passing == first()     ? Kind::True
                    : passing->isNothing() ? Kind::False
                                           : KindSet::bools());
  }
  case Op::Count:
  case Op::CaughtSite:
  case Op::StartCursor:
    return types.of(Kind::Int);
  case Op::CursorItem:
    return cursorItemType(types, *first());
  case Op::CursorValue:
    return first()->items;
  case Op::Catch:
    return types.any();
  case Op::Rehearse:
  case Op::Capture:
  case Op::Free:
  case Op::Boundary:
  case Op::Describe:
  case Op::DescribeLent:
    return types.of(Kind::Nil);
  case Op::Jump:
  case Op::Branch:
  case Op::Switch:
  case Op::Throw:
  case Op::ThrowNoMatch:
  case Op::ThrowType:
  case Op::Unreachable:
    break;
  }
  return types.nothing();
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

} // namespace pavo::flow
