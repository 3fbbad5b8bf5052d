#include "frontend/expander/hygiene.h"

#include "runtime/collections/origin.h"

#include <algorithm>

namespace pavo::expander {
namespace {

// A symbol is unique already, so it needs no mark.
Key keyWith(Value name, const History& history) {
  return {name.payload, name.is(Kind::Symbol) ? Key::kSymbolMark : history.mark};
}

} // namespace

Key Hygiene::keyOf(Value name) const {
  return keyWith(name, historyOf(originOf(name)));
}

const Binding* Hygiene::resolve(Value name, Environment environment) const {
  const History* history = &historyOf(originOf(name));
  while (true) {
    const Binding* binding =
        history->isTemplate ? nullptr : environment.find(keyWith(name, *history));
    if (binding || !history->module) {
      return binding;
    }
    environment = history->environment;
    history = &historyOf(history->quoted);
  }
}

Authors Hygiene::authorsOf(Value name, Module& module) const {
  Authors authors;
  Module* home = &module;
  const History* history = &historyOf(originOf(name));
  for (; history->module; history = &historyOf(history->quoted)) {
    addAuthors(authors, history->authors);
    home = history->module;
  }
  addAuthors(authors, history->authors);
  addAuthors(authors, {home});
  return authors;
}

Value Hygiene::quote(Value name, Environment environment, Module& module) {
  const OriginId quoted = originOf(name);
  const std::uint32_t history = add(
      History{.isTemplate = true, .quoted = quoted, .environment = environment, .module = &module});
  return withOrigin(name, sources_.addOrigin({sources_.spanOf(quoted), 0, history}));
}

Value Hygiene::beside(Value neighbour, const Name* text, const Authors& authors) {
  Origin origin = sources_.origin(originOf(neighbour));
  History history = *histories_[origin.history];
  addAuthors(history.authors, authors);
  origin.history = add(std::move(history));
  return withOrigin(Value::object(tags::shape(Kind::Identifier), text), sources_.addOrigin(origin));
}

const History& Hygiene::historyOf(OriginId origin) const {
  return *histories_[sources_.origin(origin).history];
}

const Expansion& Hygiene::expansionOf(OriginId origin) const {
  return *expansions_[sources_.origin(origin).expansion];
}

std::uint32_t Hygiene::add(History history) {
  histories_.push_back(gcNew<History>(std::move(history)));
  return histories_.size() - 1;
}

std::uint32_t Hygiene::add(Expansion expansion) {
  expansions_.push_back(gcNew<Expansion>(std::move(expansion)));
  return expansions_.size() - 1;
}

void Hygiene::forgetSince(const Checkpoint& checkpoint) {
  histories_.resize(checkpoint.histories);
  expansions_.resize(checkpoint.expansions);
  lastMark_ = checkpoint.lastMark;
}

void addAuthors(Authors& authors, const Authors& more) {
  for (Module* author : more) {
    if (std::ranges::find(authors, author) == authors.end()) {
      authors.push_back(author);
    }
  }
}

} // namespace pavo::expander
