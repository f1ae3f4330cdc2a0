// A copy of the few functions of libfmt that the compiler calls. That library comes only as a
// shared one, and would bring the shared C++ library with it. It still supplies whatever is missing
// here.
#undef FMT_SHARED
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace {

[[gnu::used]] std::string (*const format)(fmt::string_view, fmt::format_args) = fmt::vformat;
[[gnu::used]] const auto isPrintable =
    static_cast<bool (*)(std::uint32_t)>(fmt::detail::is_printable);

} // namespace
