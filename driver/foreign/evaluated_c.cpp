#include "driver/foreign/evaluated_c.h"

#include "driver/foreign/needs.h"
#include "runtime/foreign/convert.h"
#include "runtime/foreign/shared_stdout.h"
#include "runtime/system/ending.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>

#include <cerrno>
#include <ffi.h>

namespace pavo::driver {
namespace {

using foreign::Shape;

ffi_type* ffiTypeOf(foreign::Type type) {
  ffi_type* const signedOnes[] = {&ffi_type_sint8, &ffi_type_sint16, &ffi_type_sint32,
                                  &ffi_type_sint64};
  ffi_type* const unsignedOnes[] = {&ffi_type_uint8, &ffi_type_uint16, &ffi_type_uint32,
                                    &ffi_type_uint64};
  switch (type.shape()) {
  case Shape::Void:
    return &ffi_type_void;
  case Shape::Signed:
    return signedOnes[std::countr_zero(type.size())];
  case Shape::Bool:
  case Shape::Unsigned:
    return unsignedOnes[std::countr_zero(type.size())];
  case Shape::Float:
    return type.size() == sizeof(float) ? &ffi_type_float : &ffi_type_double;
  default:
    return &ffi_type_pointer;
  }
}

// What C makes of a variadic argument.
foreign::Type promoted(foreign::Type type) {
  if (type.is(Shape::Float)) {
    return *foreign::Type::named("f64");
  }
  return type.size() < sizeof(int) ? *foreign::Type::named("int") : type;
}

// Drops the bits that the type lacks.
Word reduced(foreign::Type type, Word word) {
  Word stored = 0;
  foreign::writeWord(type, &stored, word);
  return foreign::readWord(type, &stored);
}

// The linker's cause has several lines.
void reportLoadFailure(llvm::StringRef cause, Diagnostics& diagnostics) {
  Diagnostic& error = diagnostics.add(makeDiagnostic<DiagnosticKind::MissingLibrary>(
      {}, "cannot load a library into the evaluator"));
  for (const llvm::StringRef line : llvm::split(cause, '\n')) {
    error.withNote({}, line.trim().str());
  }
}

} // namespace

// In the collected heap. For results, libffi widens every integer to a word.
struct EvaluatedC::Prototype {
  foreign::Type type;
  GcVector<foreign::Type> declared = type.parameters();
  GcVector<foreign::Type> passed = declared;
  GcVector<ffi_type*> ffiTypes = {};
  ffi_cif interface = {};
  void* thunk = nullptr;

  static void enter(ffi_cif*, void* result, void** arguments, void* self) {
    const Prototype& prototype = *static_cast<Prototype*>(self);
    llvm::SmallVector<Word> words;
    for (const foreign::Type parameter : prototype.declared) {
      words.push_back(foreign::readWord(parameter, arguments[words.size()]));
    }
    const Word word = foreign::enterCallback(prototype.type, words.data());
    if (const foreign::Type type = prototype.type.result(); type.is(Shape::Float)) {
      foreign::writeWord(type, result, word);
    } else if (!type.is(Shape::Void)) {
      *static_cast<ffi_arg*>(result) = word;
    }
  }
};

EvaluatedC::EvaluatedC(const codegen::LibraryOptions& options)
    : options_(options),
      search_(codegen::hostTarget(), options, codegen::LibrarySearch::Wanted::SharedFirst) {}

void EvaluatedC::prepare(const core::Linkage& linkage, const Sources& sources,
                         Diagnostics& diagnostics) {
  findLibraries(search_, options_, linkage, sources, diagnostics);
  if (diagnostics.hasErrors() || !linkage.usesC) {
    return;
  }
  foreign::setCaller(this);
  foreign::pavo_share_stdout();
  const auto fresh = llvm::ArrayRef(search_.found()).drop_front(loadedCount_);
  loadedCount_ += fresh.size();
  if (llvm::Error error = loader_.load(fresh)) {
    return reportLoadFailure(llvm::toString(std::move(error)), diagnostics);
  }
  std::vector<std::string> symbols;
  for (const foreign::Declaration function : linkage.externs) {
    symbols.push_back(function.symbol());
  }
  // One trial clears them all, unless there is something to report.
  const bool isComplete = loader_.findLacking(symbols).empty();
  for (const foreign::Declaration function : linkage.externs) {
    void*& address = addresses_[function.encoding().as<void>()];
    if (address == nullptr && (address = loader_.find(function.symbol())) == nullptr) {
      reportMissingSymbol(function, function.symbol(), search_, sources, diagnostics);
    } else if (!isComplete) {
      for (const std::string& symbol : loader_.findLacking(function.symbol())) {
        reportMissingSymbol(function, symbol, search_, sources, diagnostics);
      }
    }
  }
}

EvaluatedC::Prototype& EvaluatedC::prototypeOf(foreign::Type function) {
  Prototype*& known = prototypes_[function.encoding().as<void>()];
  if (known != nullptr) {
    return *known;
  }
  Prototype& prototype = *(known = gcNew<Prototype>(function));
  const Word count = prototype.passed.size();
  const std::optional<Word> firstVariadic = function.firstVariadic();
  for (Word index = 0; index < count; ++index) {
    foreign::Type& type = prototype.passed[index];
    type = index >= firstVariadic.value_or(count) ? promoted(type) : type;
    prototype.ffiTypes.push_back(ffiTypeOf(type));
  }
  ffi_type* result = ffiTypeOf(function.result());
  ffi_type** parameters = prototype.ffiTypes.data();
  const ffi_status status =
      firstVariadic
          ? ffi_prep_cif_var(&prototype.interface, FFI_DEFAULT_ABI, *firstVariadic, count, result,
                             parameters)
          : ffi_prep_cif(&prototype.interface, FFI_DEFAULT_ABI, count, result, parameters);
  if (status != FFI_OK) {
    fatal("libffi cannot call a function of this type");
  }
  return prototype;
}

EvaluatedC::Outcome EvaluatedC::call(foreign::Declaration function,
                                     std::span<const Word> arguments) {
  Prototype& prototype = prototypeOf(function.type());
  llvm::SmallVector<Word> stored(arguments.size());
  llvm::SmallVector<void*> places;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    places.push_back(&stored[index]);
    foreign::writeWord(prototype.passed[index], places.back(),
                       reduced(prototype.declared[index], arguments[index]));
  }
  auto* code = reinterpret_cast<void (*)()>(addresses_.at(function.encoding().as<void>()));
  Word result = 0;
  errno = 0;
  ffi_call(&prototype.interface, code, &result, places.data());
  const int error = errno;
  const foreign::Type type = prototype.type.result();
  return {type.is(Shape::Float) ? foreign::readWord(type, &result) : result, error};
}

const void* EvaluatedC::thunkFor(foreign::Type function) {
  Prototype& prototype = prototypeOf(function);
  if (prototype.thunk == nullptr) {
    auto* closure =
        static_cast<ffi_closure*>(ffi_closure_alloc(sizeof(ffi_closure), &prototype.thunk));
    if (closure == nullptr || ffi_prep_closure_loc(closure, &prototype.interface, Prototype::enter,
                                                   &prototype, prototype.thunk) != FFI_OK) {
      fatal("libffi cannot make a callback");
    }
  }
  return prototype.thunk;
}

} // namespace pavo::driver
