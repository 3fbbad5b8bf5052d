// C has one namespace for the tags of structs, one for macros, and one for the rest; Pavo has one
// in all. Functions take their names first, then constants, and a struct whose name is taken
// becomes `struct-NAME`.
#include "driver/bind/module.h"

#include "driver/bind/constants.h"
#include "driver/bind/types.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

namespace pavo::bind {
namespace {

class ModuleWriter {
public:
  ModuleWriter(const Header& header, const std::vector<std::string>& prefixes)
      : header_(header), clang_(header.clang), prefixes_(prefixes), types_(header.clang) {}

  std::string write(const std::string& headerName) {
    for (const CXCursor& cursor : header_.contents()) {
      gather(cursor);
    }
    std::ranges::for_each(functions_, [&](CXCursor function) { addFunction(function); });
    std::ranges::for_each(enumerators_, [&](CXCursor constant) { addEnumerator(constant); });
    addMacros();
    std::ranges::for_each(records_, [&](CXCursor record) { addRecord(record); });

    std::string text = fmt::format("# The declarations of {}. Made by `pavoc bind`.\n",
                                   llvm::sys::path::filename(headerName).str());
    if (!exported_.empty()) {
      text += fmt::format("\n(export {})\n", llvm::join(exported_, " "));
    }
    for (const std::string& section : {constantText_, structText_, functionText_, omissions()}) {
      text += section.empty() ? "" : "\n" + section;
    }
    return text;
  }

private:
  // The names that C keeps for a system's own use come only when they are asked for.
  bool isWanted(CXCursor cursor) const {
    const std::string name = clang_.nameOf(cursor);
    if (!prefixes_.empty()) {
      return llvm::any_of(prefixes_, [&](const auto& prefix) { return name.starts_with(prefix); });
    }
    const bool isReserved =
        name.size() > 1 && name[0] == '_' && (name[1] == '_' || llvm::isUpper(name[1]));
    return !isReserved || clang_.Location_isInSystemHeader(clang_.getCursorLocation(cursor)) == 0;
  }

  // A struct or an enum may be declared inside another.
  void gather(CXCursor cursor) {
    const bool isRecord = cursor.kind == CXCursor_StructDecl || cursor.kind == CXCursor_UnionDecl;
    if (isRecord || cursor.kind == CXCursor_EnumDecl) {
      std::ranges::for_each(clang_.childrenOf(cursor), [&](CXCursor child) { gather(child); });
    }
    if (!isWanted(cursor)) {
      return;
    }
    if (cursor.kind == CXCursor_FunctionDecl) {
      functions_.push_back(cursor);
    } else if (cursor.kind == CXCursor_EnumConstantDecl) {
      enumerators_.push_back(cursor);
    } else if (cursor.kind == CXCursor_MacroDefinition) {
      if (clang_.tokensOf(header_.unit(), cursor).size() > 1) {
        macros_.push_back(cursor);
      }
    } else if (cursor.kind == CXCursor_VarDecl) {
      omit(clang_.nameOf(cursor), "it is a variable");
    } else if (cursor.kind == CXCursor_TypedefDecl ||
               (isRecord && clang_.Cursor_isAnonymous(cursor) == 0)) {
      records_.push_back(cursor);
    }
  }

  void omit(const std::string& name, const std::string& reason) { omitted_.insert({name, reason}); }

  // False if it is taken, or cannot be written.
  bool claim(const std::string& name, const std::string& prefix = "") {
    if (!isPavoName(name)) {
      omit(name, "Pavo cannot define that name");
      return false;
    }
    const bool isNew = taken_.insert(prefix + name).second;
    if (isNew) {
      exported_.push_back(prefix + name);
    }
    return isNew;
  }

  void addFunction(CXCursor function) {
    const std::string name = clang_.nameOf(function);
    if (clang_.getCursorLinkage(function) != CXLinkage_External) {
      return omit(name, "it is static, so no library has it");
    }
    llvm::Expected<std::string> type = types_.spellFunction(clang_.getCursorType(function));
    if (!type) {
      return omit(name, llvm::toString(type.takeError()));
    }
    // A later declaration may send the name to another symbol.
    const auto latest =
        std::ranges::find_if(functions_.rbegin(), functions_.rend(), [&](CXCursor other) {
          return clang_.equalCursors(clang_.getCanonicalCursor(other),
                                     clang_.getCanonicalCursor(function));
        });
    const std::string symbol = clang_.text(clang_.Cursor_getMangling(*latest));
    if (name == "main" || (symbol != name && !isPavoName(symbol))) {
      return omit(name, "an `extern` cannot have its symbol");
    }
    if (claim(name)) {
      const std::string option = symbol == name ? "" : fmt::format(" :name \"{}\"", symbol);
      functionText_ += fmt::format("(extern {} {}{})\n", name, *type, option);
    }
  }

  void addConstant(const std::string& name, const std::string& literal) {
    if (claim(name)) {
      constantText_ += fmt::format("(defconstant {} {})\n", name, literal);
    }
  }

  void addEnumerator(CXCursor constant) {
    const bool isUnsigned =
        clang_.getCanonicalType(clang_.getCursorType(constant)).kind == CXType_UInt;
    // It has to fit the :int that its enum is.
    const Int value = clang_.getEnumConstantDeclValue(constant);
    addConstant(clang_.nameOf(constant), std::to_string(isUnsigned ? std::int32_t(value) : value));
  }

  void addMacros() {
    const std::vector<Constant> constants = evaluateMacros(header_, macros_);
    for (const auto& [macro, constant] : llvm::zip_equal(macros_, constants)) {
      if (constant.literal.empty()) {
        omit(clang_.nameOf(macro), constant.reason);
      } else {
        addConstant(clang_.nameOf(macro), constant.literal);
      }
    }
  }

  // The declaration of a struct or a union, or a typedef of any type.
  void addRecord(CXCursor declaration) {
    const CXType type = clang_.getCanonicalType(clang_.getCursorType(declaration));
    const std::string name = clang_.nameOf(declaration);
    // An incomplete one is only ever behind a :pointer.
    if (type.kind != CXType_Record || clang_.Type_getSizeOf(type) < 0 ||
        !seenRecords_.emplace(name, clang_.text(clang_.getTypeSpelling(type))).second) {
      return;
    }
    if (clang_.getTypeDeclaration(type).kind == CXCursor_UnionDecl) {
      return omit(name, "it is a union");
    }
    llvm::Expected<std::string> fields = types_.spellFields(type);
    if (!fields) {
      return omit(name, llvm::toString(fields.takeError()));
    }
    if (claim(name) || claim(name, "struct-")) {
      types_.nameStruct(type, exported_.back());
      structText_ += fmt::format("{}(extern-struct {}\n({}))\n", structText_.empty() ? "" : "\n",
                                 exported_.back(), *fields);
    }
  }

  std::string omissions() const {
    std::string text;
    for (const auto& [name, reason] : omitted_) {
      if (!taken_.contains(name)) {
        text += fmt::format("#   {}: {}\n", name, reason);
      }
    }
    return text.empty() ? "" : "# Left out:\n" + text;
  }

  const Header& header_;
  const Libclang& clang_;
  const std::vector<std::string>& prefixes_;
  Types types_;

  std::vector<CXCursor> functions_;
  std::vector<CXCursor> enumerators_;
  std::vector<CXCursor> macros_;
  std::vector<CXCursor> records_;

  std::set<std::string> taken_;
  std::set<std::pair<std::string, std::string>> seenRecords_; // each name, with its type
  std::vector<std::string> exported_;
  std::map<std::string, std::string> omitted_;
  std::string constantText_;
  std::string structText_;
  std::string functionText_;
};

} // namespace

std::string makeModule(const Header& header, const std::string& headerName,
                       const std::vector<std::string>& prefixes) {
  return ModuleWriter(header, prefixes).write(headerName);
}

} // namespace pavo::bind
