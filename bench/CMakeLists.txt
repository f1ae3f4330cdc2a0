# Running processes and keeping scratch files, which the tests need too.
bfaot_library(bfaot_system system)
