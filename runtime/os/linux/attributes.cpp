#include "runtime/os/linux/attributes.h"

#include <algorithm>
#include <linux/limits.h>
#include <memory>
#include <sys/xattr.h>
#include <unistd.h>

namespace pavo::os {
namespace {

constexpr const char* kAccessControlList = "system.posix_acl_access";

// These vouch for the old contents, and a write in place would void them too.
constexpr std::string_view kTiedToContents[] = {"security.capability", "security.evm",
                                                "security.ima"};

// The largest that the kernel allows.
struct AttributeBuffers {
  char names[XATTR_LIST_MAX];
  char wanted[XATTR_SIZE_MAX];
  char present[XATTR_SIZE_MAX];
};

Status copyAttribute(const char* name, Descriptor heir, Descriptor old, AttributeBuffers& buffers) {
  const ssize_t size = fgetxattr(old, name, buffers.wanted, sizeof buffers.wanted);
  if (size < 0) {
    return errno == ENODATA ? 0 : errno;
  }
  // A security label is mostly right already, and then it may not even be set.
  if (fgetxattr(heir, name, buffers.present, sizeof buffers.present) == size &&
      std::equal(buffers.wanted, buffers.wanted + size, buffers.present)) {
    return 0;
  }
  return statusOf(fsetxattr(heir, name, buffers.wanted, size, 0));
}

Status copyAttributes(Descriptor heir, Descriptor old) {
  const auto buffers = std::make_unique_for_overwrite<AttributeBuffers>();
  const ssize_t size = flistxattr(old, buffers->names, sizeof buffers->names);
  if (size < 0) {
    return errno == ENOTSUP ? 0 : errno;
  }
  // A new file starts with its folder's default list, which the old one may have shed.
  if (fgetxattr(heir, kAccessControlList, nullptr, 0) >= 0 &&
      fremovexattr(heir, kAccessControlList) != 0) {
    return errno;
  }
  for (const char* next = buffers->names; next < buffers->names + size;) {
    const std::string_view name = next;
    next += name.size() + 1;
    if (std::ranges::count(kTiedToContents, name) == 0) {
      if (const Status status = copyAttribute(name.data(), heir, old, *buffers)) {
        return status;
      }
    }
  }
  return 0;
}

// Only root may give a file away, but a member may keep its group.
Status copyOwner(Descriptor heir, const Stat& old) {
  constexpr auto kSameOwner = static_cast<uid_t>(-1);
  if (fchown(heir, old.st_uid, old.st_gid) == 0 || fchown(heir, kSameOwner, old.st_gid) == 0) {
    return 0;
  }
  Stat now{};
  return fstat(heir, &now) == 0 && now.st_gid == old.st_gid ? 0 : EPERM;
}

} // namespace

Status inheritAttributes(Descriptor heir, Descriptor old, const Stat& oldInfo) {
  const Status status = copyOwner(heir, oldInfo);
  return status != 0 ? status : copyAttributes(heir, old);
}

} // namespace pavo::os
