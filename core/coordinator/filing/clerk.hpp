// Carries out one person's request about files and folders, and enters it in the audit trail. It
// lasts for that request, on the coordinator's strand.
#pragma once

#include "core/coordinator/filing/reconciler.hpp"
#include "core/coordinator/filing/tree.hpp"

namespace centipede::drive {

class Clerk {
public:
    Clerk(Roster& roster, Ledger& ledger, Reconciler& reconciler, const Person& person,
          const proto::DriveRequest& request, proto::DriveReply& reply);

    /// Each is for the verb of its name. The path is a normal one.
    Status list(const std::string& path);
    Status makeFolder(const std::string& path);
    Status setAccess(const std::string& path);
    Status remove(const std::string& path);
    Status open(const std::string& path, const PublicKey& signingKey,
                const std::string& readingKey);
    Status prepare(const std::string& path);
    Status find();
    /// The request's challenge must be one that this person was given.
    Status claim(const std::string& path);
    Status begin(const std::string& path);
    Status commit(const std::string& path);
    Status abandon();
    Status dispute(const std::string& path);

private:
    Result<const Docket*> drawerFor(std::uint64_t bytes, Priority importance);
    [[nodiscard]] Result<const Docket*> ownArrival() const;
    Status file(const std::string& path, proto::Docket content, std::string_view remark);
    /// Issues the tree's changes, and the access lists that follow from them. `content` stands in
    /// for the ledger's docket of that id.
    Status save(const DocketId& drawerIfNew, const std::optional<proto::Docket>& content = {});
    void listReaders(proto::Docket& draft) const;
    void consign(const std::vector<DocketId>& dockets);
    Status record(proto::AuditEntry::Action action, const std::string& text);

    Roster& roster_;
    Ledger& ledger_;
    Reconciler& reconciler_;
    const std::string name_;
    const proto::DriveRequest& request_;
    proto::DriveReply& reply_;
    Tree tree_;
};

/// The site's users, and the operator of its home.
std::set<std::string> usersOf(const Roster& roster);
/// The content, with nothing left of it but that it is gone.
proto::Docket erased(const Docket& content);

} // namespace centipede::drive
