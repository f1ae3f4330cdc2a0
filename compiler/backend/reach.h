// How far from the tape the generated code can get before it looks at where it is.
#pragma once

#include "ir/program.h"

namespace bfaot::backend {

/// A survey may read this many records before it finds that the first is not blank.
inline constexpr ir::Offset recordsSurveyedAtOnce = 8;

/// Cells this close to the pointer may be read at any time.
constexpr ir::Offset freeReach = 8;

/// The `reach` of runtime/bfaot_runtime.h, in bytes. Passes may read a cell that the source would
/// not have touched, and write it back unchanged; this much margin keeps that from faulting.
std::uint64_t reachInBytes(const ir::Program& program);

} // namespace bfaot::backend
