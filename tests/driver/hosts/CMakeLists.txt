# A user's project, which the tests build against an installed bfaot.
cmake_minimum_required(VERSION 3.16)
project(host C)
find_package(bfaot REQUIRED)
find_package(Threads REQUIRED)

bfaot_add_executable(backward reverse.bf OPTIONS --eof=zero)
bfaot_add_library(reversing reverse.bf EXPORT reverse OPTIONS --tape-size=12)
bfaot_add_library(looping endless.bf EXPORT endless OPTIONS --max-steps=5 --unbuffered)
add_executable(host host.c)
target_link_libraries(host PRIVATE reversing looping Threads::Threads)
install(TARGETS backward)
