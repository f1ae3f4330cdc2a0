// Command lines for bfaot, for the C baseline and from rivals' templates.
#include "bench/tool/commands.h"

#include "bench/system/files.h"
#include "compiler/frontend/interpreter_line.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/MathExtras.h>

#include <array>

namespace bfaot::bench {
namespace {

std::string quoteForShell(const std::string& word) {
  return "'" + llvm::join(llvm::split(word, '\''), "'\\''") + "'";
}

/// So that no tool takes the path for an option.
std::string asOperand(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

std::size_t eofIndex(const Workload& workload) {
  return workload.eof == "unchanged" ? 0 : workload.eof == "zero" ? 1 : 2;
}

std::optional<std::string> expandPlaceholder(llvm::StringRef inside, const Workload& workload,
                                             const std::string& executable) {
  if (inside == "source")
    return quoteForShell(asOperand(workload.programPath));
  if (inside == "exe")
    return quoteForShell(executable);
  if (inside == "bits")
    return std::to_string(workload.cellBits);
  if (inside == "eof")
    return workload.eof;
  const auto [name, list] = inside.split(':');
  const auto choices = llvm::to_vector(llvm::split(list, '|'));
  if (name == "bits" && choices.size() == 4)
    return choices[llvm::Log2_32(workload.cellBits / 8)].str();
  if (name == "eof" && choices.size() == 3)
    return choices[eofIndex(workload)].str();
  return std::nullopt;
}

Arguments wordsOf(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words);
  return {words.begin(), words.end()};
}

Arguments bfaotCommand(const Contender& contender, const Workload& workload) {
  Arguments arguments = {contender.compiler, "-w", fmt::format("--cell-bits={}", workload.cellBits),
                         "--eof=" + workload.eof, asOperand(workload.programPath)};
  llvm::append_range(arguments, wordsOf(contender.build));
  return arguments;
}

} // namespace

std::string expandTemplate(std::string_view pattern, const Workload& workload,
                           const std::string& executable) {
  std::string command;
  while (!pattern.empty()) {
    const std::size_t close = pattern.find('}');
    std::optional<std::string> value;
    if (pattern.front() == '{' && close != std::string_view::npos)
      value = expandPlaceholder(pattern.substr(1, close - 1), workload, executable);
    command += value ? *value : pattern.substr(0, 1);
    pattern.remove_prefix(value ? close + 1 : 1);
  }
  return command;
}

std::string translateToC(std::string_view source, const Workload& workload) {
  constexpr std::string_view commands = "+-><.,[]";
  const std::array reads = {"if ((c = getchar()) != EOF) *p = c;\n",
                            "*p = (c = getchar()) == EOF ? 0 : c;\n", "*p = getchar();\n"};
  const std::array statements = {
      "++*p;\n",        "--*p;\n", "++p;\n", "--p;\n", "putchar(*p);\n", reads[eofIndex(workload)],
      "while (*p) {\n", "}\n"};
  if (frontend::startsWithInterpreterLine(source))
    source.remove_prefix(std::min(source.find_first_of("\r\n"), source.size()));
  std::string code = fmt::format("#include <stdint.h>\n#include <stdio.h>\n"
                                 "static uint{0}_t tape[1 << 25];\n"
                                 "int main(void) {{\nuint{0}_t* p = tape + (1 << 20);\nint c;\n",
                                 workload.cellBits);
  for (const char command : source)
    if (const std::size_t index = commands.find(command); index != std::string_view::npos)
      code += statements[index];
  return code + "return 0;\n}\n";
}

llvm::Expected<Arguments> prepareBuild(const Contender& contender, const Workload& workload,
                                       const std::string& executable) {
  if (contender.kind == Contender::Kind::Rival)
    return contender.build.empty()
               ? Arguments()
               : Arguments{"/bin/sh", "-c", expandTemplate(contender.build, workload, executable)};
  Arguments arguments;
  if (contender.kind == Contender::Kind::Bfaot) {
    arguments = bfaotCommand(contender, workload);
  } else {
    arguments = wordsOf(contender.build);
    auto source = readFile(workload.programPath);
    if (!source)
      return source.takeError();
    if (llvm::Error error = writeFile(executable + ".c", translateToC(*source, workload)))
      return error;
    arguments.insert(arguments.end(), {"-O3", executable + ".c"});
  }
  arguments.insert(arguments.end(), {"-o", executable});
  return arguments;
}

Arguments compileAndRunCommand(const Contender& contender, const Workload& workload) {
  Arguments arguments = bfaotCommand(contender, workload);
  arguments.emplace_back("--run");
  return arguments;
}

Arguments runCommand(const Contender& contender, const Workload& workload,
                     const std::string& executable) {
  if (contender.run.empty())
    return {executable};
  return {"/bin/sh", "-c", expandTemplate(contender.run, workload, executable)};
}

} // namespace bfaot::bench
