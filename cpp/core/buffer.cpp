#include "core/buffer.hpp"

#include <cstdlib>
#include <cstring>

// Under AddressSanitizer everything comes from malloc, where it is watched.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
#define MFN_MAP_PAGES 1
#endif

namespace mfn {
namespace {

// malloc may hold on to freed blocks of up to 32 MB, which the memory limit couldn't account for.
constexpr std::size_t kLeastMapped = std::size_t{128} << 10;

#ifdef MFN_MAP_PAGES
constexpr std::size_t kHugePage = std::size_t{2} << 20;

std::size_t rounded_size(std::size_t bytes) {
  const std::size_t unit = bytes < kLeastMapped ? 64 : bytes < kHugePage ? kLeastMapped : kHugePage;
  return (bytes + unit - 1) / unit * unit;
}

void* resize_block(void* old, std::size_t old_bytes, std::size_t bytes) {
  if (bytes < kLeastMapped) return std::realloc(old, bytes);
  const bool was_mapped = old_bytes >= kLeastMapped;
  void* block =
      was_mapped ? mremap(old, old_bytes, bytes, MREMAP_MAYMOVE)
                 : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return nullptr;
  if (bytes >= kHugePage) madvise(block, bytes, MADV_HUGEPAGE);
  if (!was_mapped && old) {
    std::memcpy(block, old, old_bytes);
    std::free(old);
  }
  return block;
}

void free_block(void* block, std::size_t bytes) {
  if (bytes < kLeastMapped) return std::free(block);
  munmap(block, bytes);
}
#else
std::size_t rounded_size(std::size_t bytes) {
  return bytes;
}
void* resize_block(void* old, std::size_t, std::size_t bytes) {
  return std::realloc(old, bytes);
}
void free_block(void* block, std::size_t) {
  std::free(block);
}
#endif

}  // namespace

void RawBuffer::grow(std::size_t bytes) {
  bytes = rounded_size(bytes);
  control_->reserve(bytes - bytes_);
  void* block = resize_block(data_, bytes_, bytes);
  if (!block) {
    control_->release(bytes - bytes_);
    throw OutOfMemory();
  }
  data_ = block;
  bytes_ = bytes;
}

void RawBuffer::shrink(std::size_t bytes) {
  bytes = rounded_size(std::max(bytes, kLeastMapped));
  if (3 * bytes > 2 * bytes_) return;
  if (void* block = resize_block(data_, bytes_, bytes)) {
    data_ = block;
    control_->release(std::exchange(bytes_, bytes) - bytes);
  }
}

void RawBuffer::release() {
  free_block(std::exchange(data_, nullptr), bytes_);
  control_->release(std::exchange(bytes_, 0));
}

}  // namespace mfn
