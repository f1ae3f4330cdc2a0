// What web pages, editors and input methods make of commands.
#pragma once

#include "compiler/frontend/diagnostics.h"

#include <llvm/ADT/ArrayRef.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {

/// Of a color code, in text that was copied from a terminal.
constexpr std::string_view terminalCodeStart = "\x1b[";

struct Lookalike {
  std::string_view name;
  /// What it most likely stands for. Never empty.
  std::string_view commands;
  /// In characters.
  std::size_t length = 1;
  /// Dashes and a script's own punctuation are; a full-width plus sign is not.
  bool isCommonInProse = true;
};

std::optional<Lookalike> lookalikeAt(const Cursor& cursor);

/// Warnings for those that stand where a command would. The loops must be in source order.
std::vector<Diagnostic> findLookalikes(std::string_view text,
                                       llvm::ArrayRef<ir::Span> commentLoops);

/// The first bracket that was replaced by a lookalike, or that came in with a color code.
std::optional<Diagnostic> findFalseBracket(std::string_view text);

} // namespace bfaot::frontend
