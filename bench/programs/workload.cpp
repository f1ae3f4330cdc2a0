// Reads workloads from programs, folders and manifests.
#include "bench/programs/workload.h"

#include "bench/system/files.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace bfaot::bench {
namespace {

namespace fs = llvm::sys::fs;
namespace paths = llvm::sys::path;

using Workloads = std::vector<Workload>;

/// An empty path means that there is no such file.
llvm::Error attachFiles(Workload& workload, const std::string& input, const std::string& expected) {
  if (const std::error_code error = fs::access(workload.programPath, fs::AccessMode::Exist))
    return llvm::createFileError(workload.programPath, error);
  if (!input.empty())
    if (llvm::Error error = readFile(input).moveInto(workload.input))
      return error;
  return expected.empty() ? llvm::Error::success() : readFile(expected).moveInto(workload.expected);
}

llvm::Expected<Workloads> loadPrograms(llvm::ArrayRef<std::string> programs,
                                       const Workload& defaults) {
  Workloads workloads;
  for (const std::string& path : programs) {
    const auto sibling = [&](const char* ending) {
      const std::string other =
          llvm::StringRef(path).drop_back(paths::extension(path).size()).str() + ending;
      return fs::exists(other) ? other : "";
    };
    Workload& workload = workloads.emplace_back(defaults);
    workload.name = paths::stem(path);
    workload.programPath = path;
    if (llvm::Error error = attachFiles(workload, sibling(".in"), sibling(".out")))
      return error;
  }
  return workloads;
}

llvm::Expected<Workloads> loadFolder(const std::string& folder, const Workload& defaults) {
  std::vector<std::string> programs;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error))
    if (llvm::is_contained({".b", ".bf"}, paths::extension(entry->path())))
      programs.push_back(entry->path());
  if (error)
    return llvm::createFileError(folder, error);
  if (programs.empty())
    return llvm::createStringError(fmt::format("'{}' holds no .b or .bf file", folder));
  llvm::sort(programs);
  return loadPrograms(programs, defaults);
}

/// The row maps column names to fields.
llvm::Error readRow(const llvm::StringMap<llvm::StringRef>& row, llvm::StringRef folder,
                    Workload& workload) {
  const auto file = [&](llvm::StringRef column) {
    const llvm::StringRef name = row.lookup(column);
    if (name.empty() || name == "-")
      return std::string();
    return folder.empty() || paths::is_absolute(name) ? name.str() : (folder + "/" + name).str();
  };
  workload.name = row.lookup("name");
  workload.set = row.lookup("set");
  workload.programPath = file("program");
  if (workload.name.empty() || workload.programPath.empty())
    return llvm::createStringError("a row needs a 'name' and a 'program'");
  if (row.contains("cell_bits") && (row.lookup("cell_bits").getAsInteger(10, workload.cellBits) ||
                                    !llvm::is_contained({8U, 16U, 32U, 64U}, workload.cellBits)))
    return llvm::createStringError("'cell_bits' must be 8, 16, 32 or 64");
  if (row.contains("eof"))
    workload.eof = row.lookup("eof");
  if (!llvm::is_contained({"unchanged", "zero", "minus-one"}, workload.eof))
    return llvm::createStringError("'eof' must be unchanged, zero or minus-one");
  return attachFiles(workload, file("input"), file("expected"));
}

llvm::Expected<Workloads> loadManifest(const std::string& path, const Workload& defaults) {
  auto text = readFile(path);
  if (!text)
    return text.takeError();
  Workloads workloads;
  llvm::SmallVector<llvm::StringRef> columns;
  std::size_t lineNumber = 0;
  for (llvm::StringRef line : llvm::split(*text, '\n')) {
    ++lineNumber;
    line.consume_back("\r");
    if (line.trim().empty())
      continue;
    llvm::SmallVector<llvm::StringRef> fields;
    line.split(fields, '\t');
    if (columns.empty()) {
      columns = fields;
      continue;
    }
    llvm::StringMap<llvm::StringRef> row;
    for (const auto& [column, field] : llvm::zip(columns, fields))
      row[column] = field;
    llvm::Error error =
        fields.size() == columns.size()
            ? readRow(row, paths::parent_path(path), workloads.emplace_back(defaults))
            : llvm::createStringError(fmt::format("expected {} fields between tabs, found {}",
                                                  columns.size(), fields.size()));
    if (error)
      return llvm::createStringError(
          fmt::format("{}:{}: {}", path, lineNumber, llvm::toString(std::move(error))));
  }
  if (workloads.empty())
    return llvm::createStringError(fmt::format("'{}' has no rows", path));
  return workloads;
}

} // namespace

llvm::Expected<Workloads> loadWorkloads(const std::string& path, const Workload& defaults) {
  if (fs::is_directory(path))
    return loadFolder(path, defaults);
  if (paths::extension(path) == ".tsv")
    return loadManifest(path, defaults);
  return loadPrograms(path, defaults);
}

} // namespace bfaot::bench
