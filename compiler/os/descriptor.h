// Open files, by their numbers.
#pragma once

#include <string_view>
#include <system_error>
#include <tuple>
#include <utility>

namespace bfaot::os {

/// Owns a descriptor. A negative number is none.
class Descriptor {
public:
  explicit Descriptor(int number = -1) : number(number) {}
  Descriptor(Descriptor&& other) noexcept : number(std::exchange(other.number, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number, other.number);
    return *this;
  }
  ~Descriptor() { std::ignore = close(); }

  explicit operator bool() const { return number >= 0; }
  int get() const { return number; }
  /// Some file systems report a failed write only here.
  std::error_code close();

private:
  int number;
};

/// Carries on after short writes, EINTR and a non-blocking descriptor that is full.
std::error_code writeAll(int descriptor, std::string_view bytes);

} // namespace bfaot::os
