#include "frontend/printer/layout.h"

#include "frontend/core/build.h"

#include <algorithm>

namespace pavo::printer {
namespace {

constexpr std::size_t kLineWidth = 100;
constexpr std::size_t kIndentStep = 2;

// Without a bound, the text of a deep tree would grow with the square of its depth.
constexpr std::size_t kDeepestIndent = 60;

std::size_t columnAtEnd(const std::string& out) {
  const std::string_view tail =
      std::string_view(out).substr(out.size() - std::min(out.size(), kLineWidth));
  return tail.size() - (tail.rfind('\n') + 1);
}

Kind kindOpenedBy(std::string_view bracket) {
  if (bracket.ends_with('{')) {
    return bracket.starts_with('@') ? Kind::Set : Kind::Map;
  }
  return bracket == "[" ? Kind::Array : Kind::Application;
}

} // namespace

void Doc::append(Doc&& item) {
  width_ += item.width_ + (items_.empty() ? 0 : 1);
  items_.push_back(std::move(item));
}

std::string Doc::render() const {
  std::string out;
  render(out, 0);
  return out + '\n';
}

void Doc::render(std::string& out, std::size_t indent) const {
  const bool fits = items_.empty() || columnAtEnd(out) + width_ <= kLineWidth;
  const std::size_t inner = std::min(indent + kIndentStep, kDeepestIndent);
  out += open_;
  for (std::size_t index = 0; index < items_.size(); ++index) {
    const bool isOnFirstLine = fits || index < headCount_;
    const bool isLast = index + 1 == items_.size();
    const std::size_t itemIndent =
        (isChain_ && isLast) || headCount_ == items_.size() ? indent : inner;
    if (!isOnFirstLine) {
      out += '\n';
      out.append(itemIndent, ' ');
    } else if (index > 0) {
      out += ' ';
    }
    items_[index].render(out, itemIndent);
  }
  out += close_;
}

void Doc::appendForms(GcVector<Value>& forms) const {
  if (datum_) {
    const Value quotation[] = {identifier("sf-quote"), *datum_};
    forms.push_back(open_.starts_with('$') ? core::collect(Kind::Application, quotation) : *datum_);
    return;
  }
  if (close_.empty() && !open_.empty()) {
    forms.push_back(open_[0] == ':' ? keyword(open_.substr(1)) : identifier(open_));
    return;
  }
  GcVector<Value> inner;
  for (const Doc& item : items_) {
    item.appendForms(open_.empty() ? forms : inner);
  }
  if (!open_.empty()) {
    forms.push_back(core::collect(kindOpenedBy(open_), inner));
  }
}

} // namespace pavo::printer
