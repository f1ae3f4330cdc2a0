// What the flags say of the machine, and which of them go together.
#pragma once

#include "compiler/driver/options.h"

namespace bfaot::driver {

/// The defaults, but for what the flags set.
ir::Machine machineFor(const Options& options);

/// Fails with a UsageError unless the flags fit each other, the target and the output.
llvm::Error checkDialect(const Options& options);

/// The same for IR text, which brings a machine of its own.
llvm::Error checkAgreesWithIr(const Options& options, const ir::Program& program);

} // namespace bfaot::driver
