// Ends the compiler with a message when its heap or its stack is used up.
#pragma once

namespace bfaot::driver {

void exitWhenOutOfMemory(int status);

} // namespace bfaot::driver
