#include "compiler/page/code_listing.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::page {
namespace {

/// Numbers the origins of statements. A listing is made on one thread.
class Origins : public backend::Marker {
public:
  std::uint32_t markOf(const ir::Stmt& stmt) override {
    spans.push_back({stmt.span.first, stmt.is<ir::Assign>() ? stmt.span.last : stmt.span.first});
    return static_cast<std::uint32_t>(spans.size() - 1);
  }
  std::uint32_t markOfCall(const ir::Stmt* call, llvm::ArrayRef<ir::Stmt> /*code*/,
                           llvm::ArrayRef<ir::Stmt> /*original*/) override {
    return call != nullptr ? markOf(*call) : 0;
  }

  ir::Span of(std::uint32_t mark) const { return mark < spans.size() ? spans[mark] : ir::Span(); }

private:
  std::vector<ir::Span> spans = {{}};
};

/// The number that follows the first `label`, or 0.
std::uint32_t numberAfter(llvm::StringRef text, llvm::StringRef label) {
  std::uint32_t number = 0;
  return text.split(label).second.ltrim().consumeInteger(10, number) ? 0 : number;
}

Listing listLlvmIr(llvm::StringRef text, const Origins& origins) {
  const std::size_t metadataStart = text.find("\n!");
  llvm::DenseMap<std::uint32_t, std::uint32_t> scopeOfLocation;
  llvm::DenseMap<std::uint32_t, std::uint32_t> markOfScope;
  for (const llvm::StringRef line : llvm::split(text.substr(metadataStart), '\n')) {
    if (line.contains("= !DILocation("))
      scopeOfLocation[numberAfter(line, "!")] = numberAfter(line, "scope: !");
    else if (line.contains("= !DILexicalBlockFile("))
      markOfScope[numberAfter(line, "!")] = numberAfter(line, "discriminator:");
  }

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
      listing.add(code.rtrim(',') + rest,
                  origins.of(markOfScope.lookup(scopeOfLocation.lookup(location))));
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
      origin = origins.of(numberAfter(operands, "discriminator"));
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

llvm::Expected<CodeListings> listCode(const ir::Program& program, backend::CodegenOptions options) {
  options.debugInfo = true;
  Origins origins;
  options.marker = &origins;
  llvm::Expected<std::string> llvmIr = emitListing(program, backend::Listing::LlvmText, options);
  if (!llvmIr)
    return llvmIr.takeError();
  llvm::Expected<std::string> assembly = emitListing(program, backend::Listing::Assembly, options);
  if (!assembly)
    return assembly.takeError();
  return CodeListings{listLlvmIr(*llvmIr, origins), listAssembly(*assembly, origins)};
}

} // namespace bfaot::page
