// From source text to IR.
#pragma once

#include "compiler/frontend/dialects/words.h"
#include "compiler/frontend/source.h"
#include "ir/program.h"

#include <llvm/Support/Error.h>

#include <functional>
#include <string_view>

namespace bfaot::frontend {

enum class Language : std::uint8_t { Brainfuck, Ook, Ir };

/// IR text states its own machine and instrumentation, so for it only the language counts.
struct Options {
  Language language = Language::Brainfuck;
  ir::Machine machine = {};
  bool profile = false;
  bool debugHash = false;
  /// A source with more runs of commands than this has its repeated code shared.
  std::uint64_t mostRunsUnshared = 100'000;
  /// Each statement takes several hundred bytes on its way through the compiler.
  std::uint64_t mostStatements = 10'000'000;
  /// These are for Brainfuck alone.
  std::optional<Words> words = std::nullopt;
  bool bangInput = false;
  Counts counts = Counts::None;
  /// Sees each command once, if the brackets match.
  std::function<void(const Command&)> onCommand = {};
  /// Whether a fault will say where it happened.
  bool namesFaults = true;

  bool checksEveryUse() const { return machine.tapeSize || profile; }
};

/// Fails with an ir::LocatedError, which a LocatedNote may follow.
llvm::Expected<ir::Program> parse(const Source& source, const Options& options);

/// What a program from source needs before it runs on its machine. It is apart from parse(), so
/// that warnings see the code as it was written.
void lowerDialect(ir::Program& program);

/// Both, for Brainfuck that comes from no file.
llvm::Expected<ir::Program> parseBrainfuck(std::string_view text, const ir::Machine& machine = {});

} // namespace bfaot::frontend
