// Brings each node's dockets into step with the ledger's, in both directions, and keeps what the
// nodes say that they lack. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/filing/ledger.hpp"
#include "core/drive/node_lines.hpp"

namespace centipede::drive {

class Reconciler {
public:
    /// What a node last said of a drawer while it had the same dockets as the ledger.
    struct Stock {
        std::set<DocketId> lacking;
        bool bare = false;
    };

    Reconciler(Roster& roster, Ledger& ledger, NodeLines& lines)
        : roster_(roster), ledger_(ledger), lines_(lines) {}

    void note(std::size_t node, const std::string& cabinetReport);
    /// Every second.
    void review();
    /// Its holders lack nothing, whether or not they know of it.
    void noteNew(const Docket& drawer);

    /// Some node may yet bring dockets that the catalog has lost.
    [[nodiscard]] bool isGathering() const;
    [[nodiscard]] bool isInStep(std::size_t node, const DocketId& drawer) const;
    /// Null if it has never been in step.
    [[nodiscard]] const Stock* stockOf(std::size_t node, const DocketId& drawer) const;
    [[nodiscard]] std::uint64_t lastCheckOf(std::size_t node) const;
    /// Every holder is in step, and lacks nothing.
    [[nodiscard]] bool isWhole(const Docket& drawer) const;

private:
    struct Contact {
        std::map<DocketId, proto::CabinetReport::Drawer> told;
        std::map<DocketId, Stock> stocks;
        std::uint64_t check = 0;
        /// The drawers that are still to be gone through in this visit, the present one last.
        std::vector<DocketId> agenda;
        /// It has been in step, or has been visited.
        bool gathered = false;
        SteadyTime nextVisit;
    };

    /// Every holder is online, and lacked nothing when it was last in step.
    [[nodiscard]] bool wasWhole(const Docket& drawer) const;
    void believe(std::size_t node);
    void visit(std::size_t node, std::set<DocketId> drawers);
    void ask(std::size_t node, const proto::NodeRequest& request,
             std::function<void(const proto::NodeReply&)> then);
    void compare(std::size_t node);
    void fetchNews(std::size_t node, const proto::NodeReply& manifest);
    void sendNews(std::size_t node, const proto::NodeReply& manifest);
    void moveOn(std::size_t node, bool failed);

    Roster& roster_;
    Ledger& ledger_;
    NodeLines& lines_;
    std::map<std::size_t, Contact> contacts_;
};

} // namespace centipede::drive
