// lld's COFF driver can merge Windows manifests, for which LLVM would load libxml2 at every start.
// Programs have no manifest, so this takes the place of that library.
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/WindowsManifest/WindowsManifestMerger.h>

namespace llvm::windows_manifest {

/// lld asks this before it makes a merger.
bool isAvailable() {
  return false;
}

class WindowsManifestMerger::WindowsManifestMergerImpl {};

WindowsManifestMerger::WindowsManifestMerger() = default;
WindowsManifestMerger::~WindowsManifestMerger() = default;

Error WindowsManifestMerger::merge(MemoryBufferRef /*manifest*/) {
  return createStringError("bfaot cannot merge manifests");
}

std::unique_ptr<MemoryBuffer> WindowsManifestMerger::getMergedManifest() {
  return nullptr;
}

} // namespace llvm::windows_manifest
