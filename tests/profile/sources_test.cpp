// What the compiler works out for a profile: excerpts, comments, copies and marks.
#include "compiler/backend/codegen.h"
#include "compiler/frontend/excerpts.h"
#include "compiler/frontend/frontend.h"
#include "compiler/profile/comments.h"
#include "compiler/profile/loop_marker.h"
#include "ir/walk.h"
#include "passes/pipeline.h"

#include <gmock/gmock.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Object/ObjectFile.h>

namespace bfaot::profile {
namespace {

using testing::ElementsAre;

template <class Watcher> ir::Program parse(const std::string& text, Watcher& watcher) {
  frontend::Options options{.mostRunsUnshared = 0};
  options.onCommand = [&](const frontend::Command& command) { watcher.see(command); };
  return llvm::cantFail(frontend::parse({"p.bf", text}, options));
}

std::vector<std::string> excerptsOf(const std::string& text) {
  frontend::Excerpts excerpts;
  parse(text, excerpts);
  return excerpts.texts;
}

std::vector<std::string> commentsOf(const std::string& text) {
  Comments comments(text);
  parse(text, comments);
  return comments.finish();
}

std::string repeated(const std::string& text, int times) {
  return llvm::join(std::vector<std::string>(times, text), "");
}

TEST(Excerpts, FoldLongRunsAlsoAcrossLines) {
  EXPECT_THAT(excerptsOf("[-" + repeated(">>>>>>>\n", 112) + "+[<<<<<<<<<]]"),
              ElementsAre("[->×784+[<<<<<<<<<]]", "[<<<<<<<<<]"));
}

TEST(Excerpts, NeverCutACount) {
  EXPECT_THAT(excerptsOf("[" + repeated("+>", 18) + repeated("<", 100) + "]"),
              ElementsAre("[" + repeated("+>", 18) + "…"));
}

TEST(Comments, AreTheNearestAbove) {
  EXPECT_THAT(commentsOf("#!/bin/bfaot\n[]\n# add A 1\n\n+\n[[]] more\n  sub 12\n34 []"),
              ElementsAre("", "# add A 1", "# add A 1", "sub 12"));
}

TEST(Comments, StandToTheRightIfTheOneAboveDoes) {
  EXPECT_THAT(commentsOf("+ set\n[-] [-] clear\n[-]\n+ on [-] off"),
              ElementsAre("clear", "clear", "clear", "on"));
}

TEST(Comments, AreShortAndSafeForATerminal) {
  EXPECT_THAT(commentsOf("a\x1b\xe9z []" + repeated("é", 99) + "[]"),
              ElementsAre("a éz", repeated("é", 72) + "…"));
}

/// Some of it becomes routines, and the rest is put back where it stood.
const std::string repetitive = repeated(",[>,[.-]+[>[-]<-]<-]\n", 300) +
                               repeated(",[[.>]<<[-.]]", 3) + repeated(",[.-]>.\n", 3000);

TEST(SourceLoops, KeepTheirPositionsInCopiesOfCode) {
  frontend::SourceLoops loops;
  const ir::Program program = parse(repetitive, loops);
  ASSERT_FALSE(program.routines().empty());
  loops.findCopies(program);
  std::set<frontend::SourceLoops::Number> withCode;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    if (!stmt.is<ir::Loop>())
      return;
    EXPECT_EQ(loops.all()[loops.around(stmt.span)].span, stmt.span);
    withCode.insert(loops.around(stmt.span));
  });
  for (const auto& loop : loops.all().drop_front()) {
    ASSERT_TRUE(withCode.contains(loop.original));
    const ir::Span original = loops.all()[loop.original].span;
    ASSERT_EQ(original.last.column - original.first.column,
              loop.span.last.column - loop.span.first.column);
  }
}

std::vector<std::string> machineCodeOf(const ir::Program& program, backend::Marker* marker) {
  std::vector<std::string> functions;
  for (const std::string& bytes :
       llvm::cantFail(backend::emitObjects(program, {.marker = marker}))) {
    const auto object = llvm::cantFail(llvm::object::ObjectFile::createObjectFile({bytes, "o"}));
    for (const llvm::object::SectionRef& section : object->sections())
      if (section.isText())
        functions.push_back(llvm::cantFail(section.getContents()).str());
  }
  return functions;
}

TEST(Marks, LeaveTheMachineCodeAsItIs) {
  frontend::SourceLoops loops;
  ir::Program program = parse(repetitive + repeated(",[>>>[>+<-]<<[>>]<.]", 20), loops);
  loops.findCopies(program);
  passes::runPipeline(program, passes::pipelineFor(2), {});
  LoopMarker marker(loops);
  EXPECT_TRUE(machineCodeOf(program, &marker) == machineCodeOf(program, nullptr));
}

} // namespace
} // namespace bfaot::profile
