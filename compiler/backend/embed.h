// Has the assembler include a file. The build must know that the source depends on it.
#pragma once

#include <string_view>

#define BFAOT_EMBED(symbol, path)                                                                  \
  asm(".pushsection .rodata\n.balign 8\n" #symbol "Begin:\n.incbin \"" path "\"\n" #symbol         \
      "End:\n.popsection");                                                                        \
  extern "C" [[gnu::visibility("hidden")]] const char symbol##Begin[], symbol##End[]

#define BFAOT_EMBEDDED(symbol) std::string_view(symbol##Begin, symbol##End)
