#include "compiler/c/support.h"

#include "compiler/backend/embed.h"
#include "compiler/backend/reach.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

BFAOT_EMBED(decodeFile, BFAOT_PORTABLE_DIR "/decode.h");
BFAOT_EMBED(encodeFile, BFAOT_PORTABLE_DIR "/encode.h");
BFAOT_EMBED(ringFile, BFAOT_PORTABLE_DIR "/ring.h");
BFAOT_EMBED(sitesFile, BFAOT_PORTABLE_DIR "/sites.h");

namespace bfaot::c {
namespace {

constexpr std::string_view opening =
    R"(/* Made by bfaot. The functions at the end are the program; `p` is its pointer. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Standard C can neither stop the translation of line ends nor tell a terminal. */
#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#define USE_BINARY_STREAMS() (_setmode(0, _O_BINARY), _setmode(1, _O_BINARY))
#define OUTPUT_IS_TERMINAL _isatty(1)
#define INPUT_IS_FILE 0
#elif defined(__unix__) || defined(__APPLE__) || defined(__wasi__)
#include <unistd.h>
#define USE_BINARY_STREAMS() 0
#define OUTPUT_IS_TERMINAL isatty(1)
#define INPUT_IS_FILE (ftell(stdin) >= 0)
#else
#define USE_BINARY_STREAMS() 0
#define OUTPUT_IS_TERMINAL 1
#define INPUT_IS_FILE 0
#endif

typedef uint{}_t cell;
#define LARGEST {}u
static const char source[] = {};
/* Optimized code may read this many cells past the tape, and write them back unchanged. */
#define MARGIN {}u
#define UNBUFFERED {:d}
)";

constexpr const char* defaultTape =
    R"(/* The tape is halved until it fits in memory. Its ends are not checked. */
#ifndef TAPE_CELLS
#define TAPE_CELLS (0x44000000u / sizeof(cell))
#endif
#define FEWEST_CELLS 1u
#define START(cells) ((cells) / 17)
)";

constexpr std::string_view exactTape = R"(#define TAPE_CELLS {}u
#define FEWEST_CELLS TAPE_CELLS
#define START(cells) {}
)";

constexpr std::string_view copies = R"(
/* Shared code has the positions of one copy. Calls say how many sites lie between that and theirs. */
const unsigned char siteSteps[] = {{{}0}};
uint32_t siteShift;

void shiftSites(uint32_t count) {{ siteShift += count; }}

void moveToCopy(unsigned long* line, unsigned long* column) {{
  uint32_t position[] = {{(uint32_t)*line, (uint32_t)*column}};
  shiftPosition(siteSteps, sizeof siteSteps - 1, siteShift, &position[0], &position[1]);
  *line = position[0];
  *column = position[1];
}}
)";

constexpr const char* basics = R"(
/* Unlike `while`, this does not let a C compiler assume that the loop ends. */
#define WHILE(condition) for (;;) if (!(condition)) break; else

cell* tape;
size_t tapeCells;
/* Where cell 0 is on the tape. */
ptrdiff_t origin;
int outputWaits;
)";

constexpr std::string_view complain = R"(
/* Delivers the output and starts a message. Line 0 stands for no position. */
void complain(unsigned long line, unsigned long column) {{{}
  fflush(stdout);
  if (line == 0)
    fprintf(stderr, "%s: error: ", source);
  else
    fprintf(stderr, "%s:%lu:%lu: error: ", source, line, column);
}}
)";

constexpr const char* endings = R"(
_Noreturn void giveUp(const char* reason) {
  complain(0, 0);
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

void deliver(void) {
  if (outputWaits && fflush(stdout) != 0)
    giveUp("cannot write output");
  outputWaits = 0;
}
)";

constexpr const char* mainFunction = R"(
int main(void) {
  (void)USE_BINARY_STREAMS();
  if (UNBUFFERED || OUTPUT_IS_TERMINAL)
    setvbuf(stdout, NULL, _IONBF, 0);
  cell* memory = NULL;
  for (uint64_t cells = TAPE_CELLS; memory == NULL && cells >= FEWEST_CELLS; cells /= 2) {
    tapeCells = (size_t)cells;
    if (cells + MARGIN + MARGIN <= PTRDIFF_MAX / sizeof(cell))
      memory = calloc((size_t)(cells + MARGIN + MARGIN), sizeof(cell));
  }
  if (memory == NULL)
    giveUp("there is not enough memory for the tape");
  tape = memory + MARGIN;
  origin = (ptrdiff_t)START(tapeCells);
  run(tape + origin);
  deliver();
  free(memory);
  return 0;
}
)";

constexpr const char* nextByte = R"(int nextByte(void* stream) {
  deliver();
  const int byte = feof((FILE*)stream) ? EOF : getc((FILE*)stream);
  if (byte == EOF && ferror((FILE*)stream))
    giveUp("cannot read input");
  return byte == EOF ? -1 : byte;
}
)";

constexpr const char* plainInput = R"(cell input(cell atEnd) {
  const int byte = nextByte(stdin);
  return byte < 0 ? atEnd : (cell)(byte & LARGEST);
}
)";

constexpr std::string_view decodedInput = R"(const unsigned char firstInput[] = {{{}0}};

bool isReady(void* stream) {{
  (void)stream;
  return INPUT_IS_FILE;
}}

cell input(cell atEnd) {{
  static struct Decoder decoder = {{
      .format = {}, .lineFeeds = {}, .largest = LARGEST,
      .text = (const char*)firstInput, .textSize = sizeof firstInput - 1, .nextByte = nextByte}};
  uint64_t value = atEnd;
  decoder.source = stdin;
  const enum Decoded outcome = decodeValue(&decoder, &value);
  const int surplus = surplusByte(&decoder, isReady);
  if (surplus >= 0)
    ungetc(surplus, stdin);
  if (outcome == DecodedNoNumber)
    giveUp("expected a decimal number in the input");
  return (cell)value;
}}
)";

constexpr std::string_view plainPrint = R"(void {}(const void* bytes, size_t count) {{
  if (fwrite(bytes, 1, count, stdout) != count)
    giveUp("cannot write output");
  outputWaits = 1;
}}
)";

constexpr std::string_view limitedPrint = R"(void print(const void* bytes, size_t count) {{
  static uint64_t left = {0}u;
  if (count > left) {{
    put(bytes, (size_t)left);
    deliver();
    complain(0, 0);
    fputs("stopped at the limit of {0} bytes of output\n", stderr);
    exit(4);
  }}
  left -= count;
  put(bytes, count);
}}
)";

constexpr const char* plainOutput = R"(void output(cell value) {
  const unsigned char byte = (unsigned char)(value & 255u);
  print(&byte, 1);
}
)";

constexpr std::string_view encodedOutput = R"(void output(cell value) {{
  unsigned char bytes[MostEncodedBytes];
  print(bytes, encode{}(value, bytes));
}}
)";

constexpr const char* check =
    R"(void check(const cell* at, unsigned long line, unsigned long column) {
  if (inside(at))
    return;
  complain(line, column);
  fprintf(stderr, "ran off the %s end of the tape at cell %td (it has cells %td to %td)\n",
          at < tape ? "left" : "right", at - tape - origin, -origin, (ptrdiff_t)tapeCells - 1 - origin);
  exit(3);
}
)";

constexpr const char* overflow =
    R"(_Noreturn void overflow(char command, unsigned long line, unsigned long column) {
  complain(line, column);
  fprintf(stderr, "overflow: '%c' on a cell that holds %llu\n", command,
          command == '+' ? (unsigned long long)LARGEST : 0);
  exit(3);
}
)";

constexpr std::string_view spend =
    R"(void spend(uint64_t steps, unsigned long line, unsigned long column) {{
  static uint64_t left = {0}u;
  if (steps > left) {{
    complain(line, column);
    fputs("stopped at the limit of {0} steps\n", stderr);
    exit(4);
  }}
  left -= steps;
}}
)";

constexpr const char* turn = R"(cell* turn(const cell* first, size_t count) {
  cell* moved = (cell*)turnRing((unsigned char*)tape, tapeCells, sizeof(cell),
                                (const unsigned char*)first, count);
  origin = (origin + (moved - first)) % (ptrdiff_t)tapeCells;
  return moved;
}
)";

constexpr const char* dump =
    R"C(void dump(const cell* at, unsigned long line, unsigned long column) {
  const cell* first = at - 4;
  const cell* last = at + 4;
  while (first != last && !inside(first))
    ++first;
  while (first != last && !inside(last))
    --last;
  deliver();
  fprintf(stderr, "%s:%lu:%lu: pointer %td%s", source, line, column, numberOf(at),
          inside(at) ? "" : " (off the tape)");
  if (inside(first))
    fprintf(stderr, ", cells %td to %td:", numberOf(first), numberOf(last));
  for (; first <= last && inside(first); ++first)
    fprintf(stderr, first == at ? " [%llu]" : " %llu", (unsigned long long)*first);
  fputc('\n', stderr);
}
)C";

/// Nothing is static, so no compiler warns of a function that a program does not use.
std::string portable(llvm::StringRef file) {
  llvm::SmallVector<llvm::StringRef> parts;
  file.split(parts, "static inline ");
  return llvm::join(parts, "");
}

/// Each is followed by a comma.
std::string listOf(llvm::ArrayRef<unsigned char> bytes) {
  std::string text;
  std::size_t count = 0;
  for (const unsigned char byte : bytes)
    text += fmt::format("{},{}", byte, ++count % 20 == 0 ? "\n    " : " ");
  return text;
}

std::string complainFor(const ir::Sites& sites) {
  if (sites.size() == 0)
    return fmt::format(complain, "");
  return "\n" + portable(BFAOT_EMBEDDED(sitesFile)) + fmt::format(copies, listOf(sites.steps())) +
         fmt::format(complain, "\n  moveToCopy(&line, &column);");
}

std::string inputFor(const ir::Program& program) {
  if (!program.decodesInput())
    return plainInput;
  constexpr std::array formats = {"InputBytes", "InputUtf8", "InputDecimal"};
  const std::string bytes = listOf(llvm::arrayRefFromStringRef(program.input.value_or("")));
  return portable(BFAOT_EMBEDDED(decodeFile)) + "\n" +
         fmt::format(decodedInput, bytes, formats.at(static_cast<std::size_t>(program.machine.io)),
                     program.machine.lineFeeds);
}

std::string outputFor(ir::IoFormat format) {
  if (format == ir::IoFormat::Bytes)
    return plainOutput;
  return portable(BFAOT_EMBEDDED(encodeFile)) + "\n" +
         fmt::format(encodedOutput, format == ir::IoFormat::Utf8 ? "Utf8" : "Decimal");
}

bool calls(std::string_view code, const std::string& name) {
  const std::string call = name + "(";
  std::size_t at = code.find(call);
  while (at != std::string_view::npos && llvm::isAlnum(code[at - 1]))
    at = code.find(call, at + 1);
  return at != std::string_view::npos;
}

/// By name. Each stands before those that it uses.
std::vector<std::pair<std::string, std::string>> helpersFor(const ir::Program& program) {
  const ir::Machine& machine = program.machine;
  return {
      {"input", inputFor(program)},
      {"nextByte", nextByte},
      {"output", outputFor(machine.io)},
      {"print", machine.maxOutput ? fmt::format(limitedPrint, *machine.maxOutput)
                                  : fmt::format(plainPrint, "print")},
      {"put", fmt::format(plainPrint, "put")},
      {"check", check},
      {"overflow", overflow},
      {"spend", fmt::format(spend, machine.maxSteps.value_or(0))},
      {"halfStep", "int halfStep(void) {\n  static int isFirst;\n  isFirst = !isFirst;\n  return "
                   "!isFirst;\n}\n"},
      {"turn", portable(BFAOT_EMBEDDED(ringFile)) + "\n" + turn},
      {"dump", dump},
      {"numberOf",
       fmt::format("ptrdiff_t numberOf(const cell* at) {{ return {}; }}\n",
                   machine.ringSize
                       ? "(at - tape - origin + (ptrdiff_t)tapeCells) % (ptrdiff_t)tapeCells"
                       : "at - tape - origin")},
      {"inside", "cell inside(const cell* at) { return (size_t)(at - tape) < tapeCells; }\n"},
      {"wrap", "cell wrap(cell value) { return value & LARGEST; }\n"},
      {"least", "cell least(cell a, cell b) { return a < b ? a : b; }\n"},
      {"quotient", "cell quotient(cell a, cell b) { return b == 0 ? 0 : a / b; }\n"},
      {"modulo", "cell modulo(cell a, cell b) { return b == 0 ? a : a % b; }\n"},
  };
}

} // namespace

std::string quoted(std::string_view bytes, std::string_view indent) {
  constexpr std::size_t bytesInLine = 72;
  std::string text = "\"";
  std::size_t inLine = 0;
  for (const char byte : bytes) {
    if (inLine++ == bytesInLine) {
      text += fmt::format("\"\n{}\"", indent);
      inLine = 1;
    }
    // Two question marks could start a trigraph.
    if (byte == '"' || byte == '\\' || byte == '?')
      text += {'\\', byte};
    else if (byte == '\n')
      text += "\\n";
    else if (llvm::isPrint(byte))
      text += byte;
    else
      text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    inLine = byte == '\n' ? bytesInLine : inLine;
  }
  return text + '"';
}

std::string withSupport(const ir::Program& program, const std::string& code) {
  const ir::Machine& machine = program.machine;
  std::string helpers;
  for (const auto& [name, definition] : helpersFor(program))
    if (calls(code, name) || calls(helpers, name))
      helpers.insert(0, "\n" + definition);

  std::string text = fmt::format(
      opening, 8 * machine.width.bytes(), machine.width.max(), quoted(program.sourceName, "    "),
      backend::reachInBytes(program) / machine.width.bytes(), machine.unbuffered);
  text += machine.cellCount() ? fmt::format(exactTape, *machine.cellCount(), -machine.firstCell())
                              : defaultTape;
  return text + basics + complainFor(program.sites) + endings + helpers + code + mainFunction;
}

} // namespace bfaot::c
