// Every docket of the drive, in the catalog and in memory, with the paths and the sums that follow
// from them. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/crypto/deterministic.hpp"
#include "core/drive/docket.hpp"

namespace centipede::drive {

/// By path.
using Entries = std::map<std::string, proto::Entry>;

class Ledger {
public:
    struct Usage {
        std::uint64_t files = 0;
        std::uint64_t bytes = 0;
        std::uint64_t arrivingBytes = 0;
    };

    explicit Ledger(Roster& roster) : roster_(roster) {}

    Status load();
    /// Signs them under new revisions, and saves them all or none.
    Status issue(const std::vector<proto::Docket>& drafts);
    /// Those that the authority signed and that are news: what the nodes know after a catalog's
    /// loss.
    Status adopt(const google::protobuf::RepeatedPtrField<proto::Endorsed>& offered);

    /// With no entry, the path is removed. A path stays in the drawer that it first had.
    [[nodiscard]] Result<proto::Docket> draftFor(const std::string& path, const proto::Entry* entry,
                                                 const DocketId& drawerIfNew) const;

    [[nodiscard]] const Dockets& dockets() const { return dockets_; }
    [[nodiscard]] const Entries& entries() const { return entries_; }
    /// The paths that have it as some version.
    [[nodiscard]] std::set<std::string> pathsOf(const DocketId& content) const;
    /// Kept content whose secret has that commitment.
    [[nodiscard]] std::vector<const Docket*> contentWith(const std::string& commitment) const;
    [[nodiscard]] const std::set<DocketId>& arriving() const { return arriving_; }
    [[nodiscard]] Usage usageOf(const DocketId& drawer) const;
    /// Of every version of every file.
    [[nodiscard]] const Usage& asPut() const { return asPut_; }
    /// Rises with every change.
    [[nodiscard]] std::uint64_t changes() const { return changes_; }

private:
    Status keep(std::vector<Docket> dockets);
    Status index(Docket docket);
    void count(const Docket& docket, bool in);
    void count(const proto::Entry& entry, bool in);

    Roster& roster_;
    SecretKey namingKey_;
    std::optional<SivKey> entryKey_;
    Dockets dockets_;
    Entries entries_;
    std::map<DocketId, std::string> pathOf_;
    std::set<std::pair<DocketId, std::string>> references_;
    std::set<std::pair<std::string, DocketId>> byCommitment_;
    std::set<DocketId> arriving_;
    std::map<DocketId, Usage> usage_;
    Usage asPut_;
    std::uint64_t changes_ = 0;
};

} // namespace centipede::drive
