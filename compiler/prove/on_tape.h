// Proves that the cells off the tape stay zero, by which a cell that is not zero needs no check.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// True only if no run stores anything but zero to a cell off the tape.
bool storesOnlyOnTape(const WholeProgram& program, const ir::Machine& machine);

} // namespace bfaot::prove
