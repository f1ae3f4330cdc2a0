// Words what --try-dialects found.
#pragma once

#include "compiler/driver/trials/trial.h"

namespace bfaot::driver {

std::string describeTrials(llvm::ArrayRef<Trial> trials);

} // namespace bfaot::driver
