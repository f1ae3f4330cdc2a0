// Which dialect a program was most likely written for.
#pragma once

#include "compiler/driver/trials/trial.h"

namespace bfaot::driver {

struct Verdict {
  /// The first trial of each outcome that may be the right one. Only a single one is an answer.
  std::vector<const Trial*> plausible;
  /// What ruled out the others.
  std::vector<std::string_view> reasons;
};

Verdict judge(llvm::ArrayRef<Trial> trials);

} // namespace bfaot::driver
