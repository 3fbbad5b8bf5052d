#include "codegen/flow/lower/describer.h"

namespace pavo::flow {
namespace {

// Not so for what a macro or a quasiquote binds for its own purposes.
bool isWritten(const core::Variable& variable, const Sources& sources) {
  const Span span = sources.spanOf(variable.origin);
  return span.file != nullptr &&
         span.file->text().substr(span.begin, span.end - span.begin) == variable.name->text();
}

// To keep a function as a value would also keep it from being inlined or called directly.
bool holdsNewFunction(const Variable& variable) {
  const Variable* value = variable.definition->operands[0].variable;
  return !variable.isMutable && value != nullptr && value->definition != nullptr &&
         value->definition->op == Op::MakeFunction;
}

} // namespace

Instruction* Describer::describe(Builder& builder, const Entry& entry, OriginId origin) {
  const bool isSetOnce = entry.debug->isToplevel && !entry.variable->isMutable;
  const Op op = sharesValues_ || isSetOnce ? Op::Describe : Op::DescribeLent;
  Instruction* instruction =
      builder.program().newInstruction(op, origin, nullptr, {entry.variable});
  instruction->described = entry.debug;
  described_.emplace(builder.function().id, entry.debug);
  return instruction;
}

void Describer::append(Builder& builder, const Entry& entry) {
  builder.add(*describe(builder, entry, builder.origin));
}

void Describer::noteBinding(Builder& builder, const core::Variable& source, Variable& variable) {
  if (sources_ == nullptr || !isWritten(source, *sources_) || holdsNewFunction(variable)) {
    return;
  }
  DebugVariable& debug = builder.program().debugVariables.emplace_back(
      DebugVariable{source.name, source.origin, source.isToplevel, builder.scope});
  append(builder, entries_[&variable] = {&debug, &variable});
  if (!source.isToplevel) {
    builder.scope = &debug;
  }
}

void Describer::noteParameter(const Variable& variable, const core::Lambda& lambda,
                              unsigned number) {
  if (const auto found = entries_.find(&variable); found != entries_.end()) {
    found->second.debug->function = lambda.origin;
    found->second.debug->parameterNumber = number;
  }
}

// What a function captures is there from its start.
void Describer::noteRead(Builder& builder, Variable& variable) {
  const auto found = entries_.find(&variable);
  if (found != entries_.end() && !found->second.debug->isToplevel &&
      !described_.contains({builder.function().id, found->second.debug})) {
    std::vector<Instruction*>& code = builder.function().entry().code;
    code.insert(code.begin(), describe(builder, found->second, 0));
  }
}

void Describer::noteAssignment(Builder& builder, Variable& variable) {
  if (const auto found = entries_.find(&variable); found != entries_.end()) {
    noteRead(builder, variable);
    append(builder, found->second);
    if (variable.owner != &builder.function()) {
      assignedByClosures_[found->second.debug] = &found->second;
    }
  }
}

void Describer::noteCall(Builder& builder) {
  for (const DebugVariable* debug = builder.scope; debug != nullptr; debug = debug->outer) {
    const auto found = assignedByClosures_.find(debug);
    if (found != assignedByClosures_.end() && described_.contains({builder.function().id, debug})) {
      builder.add(*describe(builder, *found->second, 0));
    }
  }
}

} // namespace pavo::flow
