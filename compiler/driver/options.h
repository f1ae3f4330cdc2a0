// What the user asked for.
#pragma once

#include "compiler/backend/target.h"
#include "compiler/driver/warning_flags.h"
#include "compiler/frontend/frontend.h"
#include "passes/pipeline.h"

#include <optional>
#include <string>
#include <vector>

namespace bfaot::driver {

enum class Emit : std::uint8_t {
  Executable,
  Object,
  Assembly,
  LlvmText,
  Bitcode,
  Ir,
  C,
  Header,
  Html
};
enum class Color : std::uint8_t { Auto, Always, Never };

struct Options {
  /// Empty with `code`, and for a header that is made with no source.
  std::string input;
  std::optional<std::string> code;
  /// Empty if nothing is written.
  std::string output;
  Emit emit = Emit::Executable;
  bool run = false;
  /// What the evaluator takes of the program as parsed, and again as optimized. Without this, it
  /// goes by time.
  std::optional<std::uint64_t> runSteps;
  bool checkOnly = false;
  /// The file that `--try-dialects` names.
  std::optional<std::string> trialInput;
  std::string exportName;

  frontend::Language language = frontend::Language::Brainfuck;
  std::optional<frontend::Words> words;
  frontend::Counts counts = frontend::Counts::None;
  bool bangInput = false;
  /// These are set only when given, since IR text brings a machine of its own.
  std::optional<unsigned> cellBits;
  std::optional<ir::EofRule> eof;
  std::optional<std::uint64_t> tapeSize;
  bool tapeWrap = false;
  std::optional<bool> overflowIsError;
  std::optional<ir::IoFormat> io;
  std::optional<bool> lineFeeds;
  bool rawKeys = false;
  bool unbuffered = false;
  std::optional<std::uint64_t> maxSteps;
  std::optional<std::uint64_t> maxOutput;

  unsigned level = 2;
  std::vector<const passes::Pass*> pipeline;
  std::uint64_t evalSteps = 0;
  /// The file that `--train` names.
  std::optional<std::string> training;
  bool verifyEach = false;
  bool prove = false;

  const backend::Target* target = &backend::hostTarget();
  std::string cpu;
  unsigned jobs = 1;

  bool debugInfo = false;
  /// Of the counts.
  bool profile = false;
  bool profileTime = false;
  std::string profileOutput;
  bool debugHash = false;

  std::vector<const passes::Pass*> printAfter;
  bool printsChanges = false;
  bool timePasses = false;
  bool stats = false;
  bool remarks = false;

  WarningFlags warnings;
  Color color = Color::Auto;
};

} // namespace bfaot::driver
