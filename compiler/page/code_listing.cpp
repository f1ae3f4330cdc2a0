#include "compiler/page/code_listing.h"

#include "ir/walk.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringExtras.h>

#include <map>

namespace bfaot::page {
namespace {

/// Leads from a position in debug information back to the source of the statement there. That may
/// be several loops, which passes have merged.
class Origins {
public:
  /// LLVM drops a column beyond 16 bits, so this moves such statements to lines of their own.
  explicit Origins(ir::Program& program) {
    ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
      lastLine = std::max(lastLine, stmt.span.last.line);
    });
    record(program.body);
  }

  ir::Span at(ir::Position position) const {
    const auto found = spans.find(position);
    return found == spans.end() ? ir::Span{} : found->second;
  }

private:
  void record(ir::Block& block) {
    for (ir::Stmt& stmt : block) {
      bool hasBlocks = false;
      ir::forEachBlock(stmt, [&](ir::Block& inner) {
        hasBlocks = true;
        record(inner);
      });
      const auto [first, last] = stmt.span;
      record(stmt.span.first, {first, hasBlocks ? first : last});
      if (hasBlocks)
        record(stmt.span.last, {last, last});
    }
  }

  void record(ir::Position& position, ir::Span origin) {
    if (position.column > UINT16_MAX)
      position = {++lastLine, 1};
    spans[position] = ir::join(spans[position], origin);
  }

  std::map<ir::Position, ir::Span> spans;
  std::uint32_t lastLine = 0;
};

/// The number that follows the first `label`, or 0.
std::uint32_t numberAfter(llvm::StringRef text, llvm::StringRef label) {
  std::uint32_t number = 0;
  return text.split(label).second.ltrim().consumeInteger(10, number) ? 0 : number;
}

Listing listLlvmIr(llvm::StringRef text, const Origins& origins) {
  const std::size_t metadataStart = text.find("\n!");
  llvm::DenseMap<std::uint32_t, ir::Span> locations;
  for (const llvm::StringRef line : llvm::split(text.substr(metadataStart), '\n'))
    if (line.contains("= !DILocation("))
      locations[numberAfter(line, "!")] =
          origins.at({numberAfter(line, "line:"), numberAfter(line, "column:")});

  Listing listing;
  for (const llvm::StringRef line : llvm::split(text.take_front(metadataStart).rtrim(), '\n')) {
    if (line.ltrim().starts_with("#dbg_"))
      continue;
    const auto [code, attachment] = line.rsplit(" !dbg !");
    llvm::StringRef rest = attachment;
    std::uint32_t location = 0;
    if (rest.contains('"') || rest.consumeInteger(10, location))
      listing.add(line);
    else
      listing.add(code.rtrim(',') + rest, locations.lookup(location));
  }
  return listing;
}

bool servesDebugger(llvm::StringRef statement) {
  const llvm::StringRef word = llvm::getToken(statement).first;
  return word == ".file" || word.starts_with(".cfi_") || word.starts_with(".Lfunc_begin") ||
         (word.starts_with(".Ltmp") && word.ends_with(":")) ||
         (!statement.starts_with(".") && statement.contains("DEBUG_VALUE:"));
}

Listing listAssembly(llvm::StringRef text, const Origins& origins) {
  Listing listing;
  ir::Span origin;
  bool inDebugSection = false;
  for (const llvm::StringRef line : llvm::split(text.rtrim(), '\n')) {
    const llvm::StringRef statement = line.ltrim();
    const auto [word, operands] = llvm::getToken(statement);
    if (word == ".section" || word == ".text" || word == ".data" || word == ".bss")
      inDebugSection = operands.ltrim().starts_with(".debug_");
    if (word == ".loc") {
      llvm::SmallVector<llvm::StringRef> fields;
      llvm::SplitString(operands, fields);
      ir::Position position;
      const bool known = fields.size() >= 3 && llvm::to_integer(fields[1], position.line) &&
                         llvm::to_integer(fields[2], position.column);
      origin = known ? origins.at(position) : ir::Span{};
      continue;
    }
    if (word.starts_with(".Lfunc_end"))
      origin = {};
    // A label stands before the position of its block, so only instructions have an origin.
    const bool isInstruction = line.starts_with("\t") && !word.empty() && llvm::isAlpha(word[0]);
    // These start so far right that they would look like empty lines.
    const bool continuesComment = line.starts_with(" ");
    if (!inDebugSection && !servesDebugger(statement) && !continuesComment)
      listing.add(line, isInstruction ? origin : ir::Span{});
  }
  return listing;
}

} // namespace

llvm::Expected<CodeListings> listCode(ir::Program program, backend::CodegenOptions options) {
  options.debugInfo = true;
  const Origins origins(program);
  llvm::Expected<std::string> llvmIr = emitListing(program, backend::Listing::LlvmText, options);
  if (!llvmIr)
    return llvmIr.takeError();
  llvm::Expected<std::string> assembly = emitListing(program, backend::Listing::Assembly, options);
  if (!assembly)
    return assembly.takeError();
  return CodeListings{listLlvmIr(*llvmIr, origins), listAssembly(*assembly, origins)};
}

} // namespace bfaot::page
