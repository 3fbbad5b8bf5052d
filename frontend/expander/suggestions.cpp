#include "frontend/expander/suggestions.h"

#include "frontend/expander/session.h"
#include "runtime/collections/origin.h"

#include <algorithm>
#include <numeric>

namespace pavo::expander {
namespace {

// Names from other Lisps, and what to do in their place.
struct Habit {
  std::string_view names; // each between spaces
  std::string_view hint;
  bool isMacro = false;
};

constexpr Habit kHabits[] = {
    {" define defvar defparameter ",
     "define a value with (def name value), and a function with (defn name [parameter...] body...)",
     true},
    {" defun defn- ", "define a function with (defn name [parameter...] body...)", true},
    {" define-syntax define-macro ", "define a macro with (defmacro name [parameter...] body...)",
     true},
    {" lambda ", "make a function with (fn [parameter...] body...)", true},
    {" begin ", "a sequence of forms is (do body...)", true},
    {" let* ", "bind several names with `def`s in a body, or with nested `let`s", true},
    {" letrec labels flet ", "define local functions with `letfn`, or `defn` in a body", true},
    {" setq setf ", "assign with (set! name value)", true},
    {" set ", "assign with (set! name value); a set is written @{a b}", true},
    {" if-let when-let ", "bind first, as in (let x value (if x ...)), or match with `case`", true},
    {" ns ", "a file is a module, with (import name) and (export name...)", true},
    {" quote ", "quote a form with `$`, as in $(a b)", true},
    {" require ", "load a module with (import name) or (import \"path.pavo\")", true},
    {" match ", "match patterns with (case value pattern then ...)", true},
    {" dotimes doseq dolist ", "loop with `for-range`, `for`, `while` or `loop`", true},
    {" catch ", "handlers follow the expression: (try expression pattern handler ...)", true},
    {" recur ", "a loop has a name to call: (loop go [i 0] ... (go (+ i 1)))"},
    {" else otherwise ", "the last clause of a `cond` is (:otherwise body...)"},
    {" null none ", "the absent value is `nil`"},
    {" car cdr cons first rest list ", "use arrays: [a b], `arr-get`, or a pattern like [x & xs]"},
    {" length len count ", "each type has its own: `arr-count`, `str-count`, `map-count`, ..."},
    {" get nth aref ", "each type has its own: `arr-get`, `map-get`, `str-get`, ..."},
    {" assoc ", "each type has its own: `map-insert`, `arr-update`, ..."},
    {" dissoc disj ", "each type has its own: `map-remove`, `set-remove`, `arr-remove`, ..."},
    {" conj append push ", "each type has its own: `arr-push`, `set-insert`, `map-insert`, ..."},
    {" contains? ", "each type has its own: `map-contains?` and `set-contains?`"},
    {" abs pow log ", "(import math) has it, with the prefix `math/`"},
    {" inc dec ", "write (+ n 1) or (- n 1)"},
    {" mod rem quot ", "divide ints with `/` and `%`, or with `int-div`, `int-mod` and their kin"},
    {" not= ", "the opposite of `=` is `!=`"},
    {" atom deref reset! swap! ",
     "a value that can change is a `cell`, with `cell-get` and `cell-set`"},
    {" keys empty? last reverse concat update frequencies group-by ",
     "(import seq) has it, with the prefix `seq/`"},
    {" map filter reduce range sort zip ", "(import iter) has it, with the prefix `iter/`"},
    {" split join format ", "(import text) has it, with the prefix `text/`"},
    {" sqrt sin cos exp floor ceil round ", "such builtins have a prefix, as `float-sqrt` does"},
    {" display printf ", "write output with `print` or `println`"},
    {" eq? equal? == ", "compare any two values with `=`"},
    {" apply ", "call a function on an array of arguments with `fun-apply`"},
    {" gensym ", "make a fresh name with (symbol), or `@name` in a template"},
    {" _ ", "`_` binds nothing, so it has no value; give the binder a name"},
};

// The same for what people expect a module of the standard library to export.
struct ExportHabit {
  std::string_view file;
  std::string_view names;
  std::string_view hint;
};

constexpr ExportHabit kExportHabits[] = {
    {"/seq.pavo", " filter filterv ", "here it is called `select`; `iter/filter` is the lazy one"},
    {"/seq.pavo", " remove ", "here it is called `reject`"},
    {"/seq.pavo", " reduce fold ", "here it is called `foldl`, as in (seq/foldl f init items)"},
    {"/seq.pavo", " every? ", "here it is called `all?`"},
    {"/seq.pavo", " some ", "here it is called `any?`"},
    {"/seq.pavo", " vals ", "here it is called `values`"},
    {"/seq.pavo", " take drop range ", "(import iter) has it, with the prefix `iter/`"},
    {"/iter.pavo", " select ", "here it is called `filter`"},
    {"/iter.pavo", " fold foldl ", "here it is called `reduce`"},
    {"/text.pavo", " trim ", "here it is called `strip`"},
};

bool isAmong(std::string_view name, std::string_view names) {
  return names.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

// Insertions, deletions, replacements and swaps of neighbours each count one.
std::size_t editDistance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> previous = older;
  std::vector<std::size_t> row = older;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= left.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      const std::size_t replaced = previous[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, replaced});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// Looks for the very name: behind a module's prefix, or hidden by hygiene.
std::string explainHiddenName(std::string_view text, Environment environment) {
  std::string hint;
  for (const auto& [key, binding] : environment.entries()) {
    if (key.mark == Key::kSymbolMark) {
      continue;
    }
    const std::string_view other = key.identifier()->text();
    if (other == text) {
      return key.mark != 0
                 ? "a macro binds this name, but only for its own code; `str=>id` would share it"
                 : "a name in a template means what it did where the macro was defined";
    }
    if (other.ends_with(text) && other.substr(0, other.size() - text.size()).ends_with('/')) {
      hint = std::max(hint, didYouMean(other));
    }
  }
  return hint;
}

} // namespace

std::string didYouMean(std::string_view name) {
  return name.empty() ? "" : fmt::format("did you mean `{}`?", name);
}

std::string_view nearest(std::string_view name, std::span<const std::string_view> candidates) {
  const std::size_t tolerance = std::min<std::size_t>(name.size() / 3, 3);
  std::pair<std::size_t, std::string_view> best{tolerance + 1, ""};
  for (const std::string_view candidate : candidates) {
    if (candidate.size() + tolerance >= name.size() &&
        candidate.size() <= name.size() + tolerance) {
      best = std::min(best, {editDistance(name, candidate), candidate});
    }
  }
  return best.second;
}

Suggestion suggestFor(Value unboundName, const Scope& scope) {
  const std::string_view text = spell(unboundName);
  if (std::string hint = explainHiddenName(text, scope.environment); !hint.empty()) {
    return {std::move(hint)};
  }
  for (const Habit& habit : kHabits) {
    if (isAmong(text, habit.names)) {
      return {std::string(habit.hint), habit.isMacro};
    }
  }
  const History& history = scope.session->hygiene.historyOf(originOf(unboundName));
  const Environment environment = history.module ? history.environment : scope.environment;
  std::vector<std::string_view> candidates;
  for (const auto& [key, binding] : environment.entries()) {
    if (key.mark == 0) {
      candidates.push_back(key.identifier()->text());
    }
  }
  if (const std::string_view near = nearest(text, candidates); !near.empty()) {
    const Binding::Role role = environment.find(Key::plain(intern(near)))->role;
    return {didYouMean(near), role == Binding::Role::Macro || role == Binding::Role::SpecialForm};
  }
  if (const std::size_t slash = text.find('/'); slash > 0 && slash < text.size() - 1) {
    return {fmt::format("is (import {}) missing above this?", text.substr(0, slash)), true};
  }
  return {};
}

std::string suggestExport(std::string_view name, const Module& module) {
  const bool isInLibrary = module.file->role() == SourceFile::Role::Library;
  for (const ExportHabit& habit : kExportHabits) {
    if (isInLibrary && module.file->name().ends_with(habit.file) && isAmong(name, habit.names)) {
      return std::string(habit.hint);
    }
  }
  std::vector<std::string_view> candidates;
  for (const auto& [exported, binding] : module.exports) {
    candidates.push_back(exported->text());
  }
  const std::string_view near = nearest(name, candidates);
  if (!near.empty()) {
    return didYouMean(near);
  }
  return isInLibrary
             ? fmt::format("`pavoc doc {}` looks in the other modules and the builtins", name)
             : fmt::format("if the module defines it, add (export {}) there", name);
}

} // namespace pavo::expander
