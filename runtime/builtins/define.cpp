// The slow path of every builtin's checks: finds which of them failed first.
#include "runtime/builtins/define.h"

namespace pavo::builtins {

Value reject(const Signature& signature, Arguments arguments) {
  const Word count = arguments.size();
  for (std::size_t i = 0; count >= signature.fewest && count <= signature.most && i < count; ++i) {
    const Parameter& parameter = signature.parameters[std::min(i, signature.size - 1)];
    const Value argument = arguments[i];
    const KindSet kinds = expectedKinds(parameter, arguments.data());
    if (!kinds.has(argument.kind())) {
      return errors::type(kinds.first(), argument);
    }
    if (!isInRange(parameter.range, argument)) {
      return parameter.range == Parameter::Range::Byte ? errors::notByte(argument.asInt())
                                                       : errors::negative(argument.asInt());
    }
  }
  return errors::numArgs(std::clamp(count, signature.fewest, signature.most), count);
}

} // namespace pavo::builtins
