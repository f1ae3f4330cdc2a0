#include "ir/program.h"

namespace bfaot::ir {

StmtNode::StmtNode() = default;
StmtNode::StmtNode(const StmtNode& other) = default;
StmtNode::StmtNode(StmtNode&& other) noexcept = default;
StmtNode& StmtNode::operator=(const StmtNode& other) = default;
StmtNode& StmtNode::operator=(StmtNode&& other) noexcept = default;
StmtNode::~StmtNode() = default;

} // namespace bfaot::ir
