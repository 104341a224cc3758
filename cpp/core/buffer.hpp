// A growing array for the large allocations: booked against the memory limit, never zeroed, and
// given straight back to the system when freed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "core/control.hpp"

namespace mfn {

class RawBuffer {
 public:
  explicit RawBuffer(Control& control) : control_(&control) {}
  RawBuffer(RawBuffer&& other) noexcept
      : control_(other.control_),
        data_(std::exchange(other.data_, nullptr)),
        bytes_(std::exchange(other.bytes_, 0)) {}
  RawBuffer& operator=(RawBuffer&& other) noexcept {
    std::swap(control_, other.control_);
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~RawBuffer() { release(); }

  void* data() const { return data_; }
  std::size_t bytes() const { return bytes_; }

  // Both keep the contents. grow() may throw OutOfMemory, and then changes nothing.
  void grow(std::size_t bytes);
  void shrink(std::size_t bytes);
  void release();

 private:
  Control* control_;
  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(Control& control) : raw_(control) {}

  T* data() const { return static_cast<T*>(raw_.data()); }
  T& operator[](std::size_t index) const { return data()[index]; }
  std::size_t capacity() const { return raw_.bytes() / sizeof(T); }
  void release() { raw_.release(); }

  // Gives back the room past `count` items, if that is a lot.
  void trim(std::size_t count) { raw_.shrink(count * sizeof(T)); }

  // Makes room for `count` items, and returns where they start.
  T* reserve(std::size_t count) {
    if (count > capacity()) raw_.grow(std::max(count, capacity() + capacity() / 4) * sizeof(T));
    return data();
  }

 private:
  RawBuffer raw_;
};

}  // namespace mfn
