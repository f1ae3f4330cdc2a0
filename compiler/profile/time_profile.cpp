#include "compiler/profile/time_profile.h"

#include "compiler/backend/linker.h"
#include "compiler/profile/loop_marker.h"
#include "compiler/profile/tables.h"

namespace bfaot::profile {

void TimeProfile::see(const frontend::Command& command) {
  excerpts.see(command);
  comments.see(command);
}

llvm::Expected<std::string> TimeProfile::finish(const ir::Program& optimized,
                                                backend::CodegenOptions options) {
  LoopMarker marker(loops);
  options.marker = &marker;
  llvm::Expected<std::vector<std::string>> objects = backend::emitObjects(optimized, options);
  if (!objects)
    return objects.takeError();

  Tables tables;
  objects->push_back(tables.toObject(options));
  llvm::Expected<std::string> draft = backend::linkExecutable(*options.target, *objects, true);
  if (!draft)
    return draft.takeError();
  const auto ownerOf = [&](std::uint32_t mark) { return marker.ownerOf(mark, tables.calls); };
  if (llvm::Error error = mapCode(*draft, ownerOf).moveInto(tables.code))
    return error;

  std::vector<llvm::StringRef> remarkOn(loops.all().size());
  for (const passes::Remark& remark : remarks)
    remarkOn[loops.around(remark.span)] = remark.text;
  const std::vector<std::string> commentOn = comments.finish();
  tables.loops = {{0, 0, 0, tables.text("outside all loops"), tables.text(""), tables.text("")}};
  for (const auto& [index, loop] : llvm::enumerate(loops.all().drop_front()))
    tables.loops.push_back({loop.span.first.line, loop.span.first.column, loop.parent,
                            tables.text(excerpts.texts[index]), tables.text(commentOn[index]),
                            tables.text(remarkOn[loop.original])});
  objects->back() = tables.toObject(options);
  return backend::linkExecutable(*options.target, *objects, options.debugInfo);
}

} // namespace bfaot::profile
