#include "frontend/lint/inferred.h"

#include "frontend/lint/inference/inference.h"

namespace pavo::lint {
namespace {

constexpr std::size_t kMostCallersNoted = 3;

// The float to write in place of an int literal; empty if it is none.
std::string spellAsFloat(const core::Expr& expression) {
  const auto* constant = expression.tryAs<core::Constant>();
  return constant && constant->value.is(Kind::Int) ? fmt::format("{}.0", constant->value.asInt())
                                                   : "";
}

std::string remedyFor(const Mix& mix) {
  for (std::size_t index = 0; mix.call && index < mix.call->arguments.size(); ++index) {
    if (const std::string literal = spellAsFloat(*mix.call->arguments[index]); !literal.empty()) {
      return fmt::format("write `{}` to compare with a float", literal);
    }
  }
  return "convert one with `int->float`";
}

void reportMix(const Mix& mix, Findings& findings) {
  const OriginId place = mix.call ? mix.call->origin : mix.comparison->origin;
  Diagnostic& warning = findings
                            .warn<DiagnosticKind::InferredMix>(
                                place, mix.comparison->builtin->name, expander::describe(mix.first),
                                expander::describe(KindSet::numbers() - mix.first))
                            .withHint("every int is less than every float; " + remedyFor(mix));
  // A call that the comparison stands in, as that of a loop, would tell nothing.
  for (const OriginId caller : mix.callers) {
    const Span span = findings.spanOf(caller);
    if (findings.isUsers(caller) && !isWithin(warning.span, span) &&
        warning.notes.size() < kMostCallersNoted &&
        (warning.notes.empty() || !isWithin(warning.notes.back().span, span))) {
      warning.withNote(span, "it does so under this call");
    }
  }
}

// Empty unless it is a literal.
std::string describeLiteral(const core::Expr& expression) {
  if (const auto* constant = expression.tryAs<core::Constant>()) {
    return fmt::format("`{}`", expander::abbreviate(constant->value));
  }
  if (const auto* collection = expression.tryAs<core::Collection>()) {
    return expander::describe(collection->collectionKind);
  }
  return expression.kind == core::ExprKind::Lambda ? expander::describe(Kind::Function) : "";
}

void reportRefusal(const Refusal& refusal, Findings& findings) {
  const core::Expr& argument = *refusal.call->arguments[refusal.argument];
  const std::string literal = describeLiteral(argument);
  if (literal.empty()) {
    return;
  }
  const std::string_view function =
      refusal.call->callee->as<core::VariableRef>().variable->name->text();
  const std::string_view type = refusal.type->text();
  Diagnostic& warning =
      findings.warn<DiagnosticKind::ParameterType>(argument.origin, function, type, literal)
          .withNote(findings.spanOf(refusal.parameter), "the parameter is declared here");
  const std::string asFloat = spellAsFloat(argument);
  if (!asFloat.empty() && (type == "float" || type == "f32" || type == "f64")) {
    warning.withHint(fmt::format("an int never turns into a float by itself; write `{}`", asFloat));
  }
}

} // namespace

void warnOfInferredMistakes(std::span<const core::Expr* const> statements, Suspects suspects,
                            Findings& findings) {
  const auto [mixes, refusals] = infer(statements, [&](const core::Lambda& lambda) {
    if (findings.isMadeByLibraryMacro(lambda.origin)) {
      return Author::LibraryMacro;
    }
    const SourceFile* file = findings.spanOf(lambda.origin).file;
    return file && file->role() == SourceFile::Role::User ? Author::User : Author::Library;
  });
  // A place may be reached in many ways, and the first will do.
  for (const Mix& mix : mixes) {
    if (suspects.comparisons.erase(mix.comparison) != 0) {
      reportMix(mix, findings);
    }
  }
  for (const Refusal& refusal : refusals) {
    if (suspects.calls.erase(refusal.call) != 0) {
      reportRefusal(refusal, findings);
    }
  }
}

} // namespace pavo::lint
