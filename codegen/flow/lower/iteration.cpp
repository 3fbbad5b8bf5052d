// `for` and the `-iter` builtins become counted loops around a cursor. The callback of an `-iter`
// is then an ordinary call, which the inliner removes, and type inference prunes the cases of a
// `for` that its collection cannot take.
#include "codegen/flow/lower/lowering.h"

namespace pavo::flow {
namespace {

const Value kZero = Value::integer(0);
const Value kOne = Value::integer(1);

} // namespace

void lowerIteration(Builder& builder, const Builtin& builtin, Operand collection,
                    Operand callback) {
  const Kind kind = builtin.parameters[0].kinds.first();
  const bool isBackward = builtin.has(Builtin::Backwards);
  builder.requireKind(collection, kind, kind);
  builder.requireKind(callback, Kind::Function, Kind::Function);
  const Operand count = builder.compute(Op::Count, {collection}).result;
  Variable* cursor = builder.compute(Op::StartCursor).result;

  Block* head = builder.newBlock(1);
  Block* done = builder.newBlock();
  builder.jump(head, {isBackward ? count : kZero});
  builder.continueIn(head);
  const Operand edge = head->parameters[0];
  builder.require(isBackward ? builder.safePrimitive(BuiltinId::Greater, {edge, kZero})
                             : builder.safePrimitive(BuiltinId::Less, {edge, count}),
                  done);
  const Operand next =
      builder.safePrimitive(isBackward ? BuiltinId::IntSub : BuiltinId::IntAdd, {edge, kOne});
  const std::vector<Operand> place = {collection, isBackward ? next : edge, cursor};

  std::vector<Operand> call = {callback, builder.compute(Op::CursorItem, place).result};
  if (kind == Kind::Map) {
    call.emplace_back(builder.compute(Op::CursorValue, place).result);
  }
  Block* again = builder.newBlock();
  builder.branch(builder.compute(Op::Call, std::move(call)).result, done, again);
  builder.continueIn(again);
  builder.jump(head, {next});
  builder.continueIn(done);
}

void lowerFor(Lowering& lowering, const core::For& loop) {
  const Operand source = lowering.lower(*loop.collection);
  lowering.origin = loop.origin;
  lowering.requireKind(source, KindSet::collections() | Kind::Function, Kind::Array);
  Variable* isIterator = lowering.hasKind(source, Kind::Function);
  Variable* isMap = lowering.hasKind(source, Kind::Map);
  Variable* cursor = lowering.compute(Op::StartCursor).result;

  Block* counted = lowering.newBlock();
  Block* start = lowering.newBlock(2);
  lowering.require(isIterator, counted);
  lowering.jump(start, {kZero, lowering.safePrimitive(BuiltinId::Symbol, {})});
  lowering.continueIn(counted);
  lowering.jump(start, {lowering.compute(Op::Count, {source}).result, Value::nil()});
  const Operand count = start->parameters[0];
  const Operand end = start->parameters[1];

  Block* head = lowering.newBlock(1);
  Block* fromCollection = lowering.newBlock();
  Block* body = lowering.newBlock(2);
  Block* done = lowering.newBlock();
  const Operand position = head->parameters[0];
  lowering.continueIn(start);
  lowering.jump(head, {kZero});

  lowering.continueIn(head);
  lowering.require(isIterator, fromCollection);
  Variable* produced = lowering.compute(Op::Call, {source, end}).result;
  lowering.require(lowering.safePrimitive(BuiltinId::NotEqual, {produced, end}), done);
  lowering.jump(body, {produced, kZero});

  Block* notMap = lowering.newBlock();
  lowering.continueIn(fromCollection);
  lowering.require(lowering.safePrimitive(BuiltinId::Less, {position, count}), done);
  Variable* next = lowering.safePrimitive(BuiltinId::IntAdd, {position, kOne});
  Variable* item = lowering.compute(Op::CursorItem, {source, position, cursor}).result;
  lowering.require(isMap, notMap);
  Variable* value = lowering.compute(Op::CursorValue, {source, position, cursor}).result;
  lowering.jump(body, {lowering.makeCollection(Kind::Array, {item, value}), next});
  lowering.continueIn(notMap);
  lowering.jump(body, {item, next});

  Block* again = lowering.newBlock();
  lowering.continueIn(body);
  lowerDestructuring(lowering, body->parameters[0], *loop.pattern, loop.pattern->origin);
  lowering.lower(*loop.body, {Destination::Way::Discard, again});
  lowering.continueIn(again);
  lowering.jump(head, {body->parameters[1]});
  lowering.continueIn(done);
}

} // namespace pavo::flow
