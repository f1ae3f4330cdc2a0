#include "compiler/profile/code_map.h"

#include <llvm/Config/llvm-config.h>
#include <llvm/DebugInfo/DWARF/DWARFContext.h>
#include <llvm/DebugInfo/DWARF/DWARFDebugFrame.h>
#include <llvm/Object/ObjectFile.h>

namespace bfaot::profile {
namespace {

namespace dwarf = llvm::dwarf;

/// The rows of one function. Its last row says that it has ended.
template <class Row> using Stretches = std::vector<std::vector<Row>>;

/// Code that the linker has dropped is at address 0.
template <class Row> std::vector<Row> inOrder(Stretches<Row> stretches, Row nothing) {
  std::erase_if(stretches, [](const auto& rows) { return rows.front().address == 0; });
  std::ranges::sort(stretches, {}, [](const auto& rows) { return rows.front().address; });
  std::vector<Row> all = {nothing};
  for (const std::vector<Row>& rows : stretches)
    llvm::append_range(all, rows);
  return all;
}

/// An instruction without a mark, such as a spill, goes with the one before it.
std::vector<OwnerRow> readOwners(llvm::DWARFContext& context,
                                 llvm::function_ref<std::uint32_t(std::uint32_t)> ownerOf) {
  Stretches<OwnerRow> stretches;
  std::vector<OwnerRow> rows;
  for (const auto& unit : context.compile_units()) {
    const auto* lines = context.getLineTableForUnit(unit.get());
    if (lines == nullptr)
      continue;
    for (const llvm::DWARFDebugLine::Row& row : lines->Rows) {
      const auto address = static_cast<std::uint32_t>(row.Address.Address);
      if (rows.empty() || row.EndSequence)
        rows.push_back({address, BFAOT_NO_OWNER});
      if (row.EndSequence)
        stretches.push_back(std::exchange(rows, {}));
      else if (row.Discriminator != 0 && ownerOf(row.Discriminator) != rows.back().owner)
        rows.push_back({address, ownerOf(row.Discriminator)});
    }
    context.clearLineTableForUnit(unit.get());
  }
  return inOrder(std::move(stretches), {0, BFAOT_NO_OWNER});
}

/// As DWARF numbers them.
struct FrameRegisters {
  std::uint32_t stack;
  std::uint32_t frame;
};

FrameRegisters registersOf(llvm::Triple::ArchType architecture) {
  if (architecture == llvm::Triple::x86_64)
    return {7, 6};
  return architecture == llvm::Triple::aarch64 ? FrameRegisters{31, 29} : FrameRegisters{2, 8};
}

FrameRow frameRowOf(const dwarf::UnwindRow& row, FrameRegisters registers, std::uint32_t link) {
  const auto savedAt = [&](std::uint32_t number) {
    const auto place = row.getRegisterLocations().getRegisterLocation(number);
    const bool isSaved = place && place->getLocation() == dwarf::UnwindLocation::CFAPlusOffset;
    return static_cast<std::int16_t>(isSaved ? place->getOffset() : 0);
  };
  const dwarf::UnwindLocation& top = row.getCFAValue();
  FrameBase base = NoFrame;
  if (top.getLocation() == dwarf::UnwindLocation::RegPlusOffset) {
    if (top.getRegister() == registers.stack)
      base = StackPointerBase;
    else if (top.getRegister() == registers.frame)
      base = FramePointerBase;
  }
  return {static_cast<std::uint32_t>(row.getAddress()), base, top.getOffset(), savedAt(link),
          savedAt(registers.frame)};
}

llvm::Error readFrames(llvm::Expected<const llvm::DWARFDebugFrame*> section,
                       FrameRegisters registers, Stretches<FrameRow>& stretches) {
  if (!section)
    return section.takeError();
  for (const dwarf::FrameEntry& entry : (*section)->entries()) {
    const auto* function = llvm::dyn_cast<dwarf::FDE>(&entry);
    if (function == nullptr)
      continue;
#if LLVM_VERSION_MAJOR >= 22
    auto table = dwarf::createUnwindTable(function);
#else
    auto table = dwarf::UnwindTable::create(function);
#endif
    if (!table)
      return table.takeError();
    std::vector<FrameRow>& rows = stretches.emplace_back();
    for (const dwarf::UnwindRow& row : *table)
      rows.push_back(
          frameRowOf(row, registers, function->getLinkedCIE()->getReturnAddressRegister()));
    const std::uint64_t end = function->getInitialLocation() + function->getAddressRange();
    rows.push_back({static_cast<std::uint32_t>(end), NoFrame, 0, 0, 0});
  }
  return llvm::Error::success();
}

} // namespace

llvm::Expected<CodeMap> mapCode(llvm::StringRef executable,
                                llvm::function_ref<std::uint32_t(std::uint32_t mark)> ownerOf) {
  auto file = llvm::object::ObjectFile::createELFObjectFile({executable, "program"});
  if (!file)
    return file.takeError();
  const auto context = llvm::DWARFContext::create(**file);
  const FrameRegisters registers = registersOf((*file)->getArch());
  Stretches<FrameRow> frames;
  if (llvm::Error error = readFrames(context->getDebugFrame(), registers, frames))
    return error;
  if (llvm::Error error = readFrames(context->getEHFrame(), registers, frames))
    return error;
  return CodeMap{readOwners(*context, ownerOf), inOrder(std::move(frames), {})};
}

} // namespace bfaot::profile
