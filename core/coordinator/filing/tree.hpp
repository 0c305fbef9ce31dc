// The drive's folders and files as one person meets them, with the changes that they are making.
// Nothing here is saved. It lasts for one request.
#pragma once

#include "core/coordinator/filing/ledger.hpp"

namespace centipede::drive {

inline constexpr std::size_t mostEntries = 100'000;
inline constexpr int mostVersions = 200;
/// Files and folders that one request may affect.
inline constexpr std::size_t mostChangedAtOnce = 10'000;

struct Person {
    std::string name;
    /// They see every name, and may remove anything, but open nothing more than anyone else.
    bool administrator = false;
};

class Tree {
public:
    /// By path. Nothing for one that is removed.
    using Changes = std::map<std::string, std::optional<proto::Entry>>;

    /// `users` are all the site's.
    Tree(const Entries& entries, Person person, std::set<std::string> users, WallTime now)
        : entries_(entries), person_(std::move(person)), users_(std::move(users)), now_(now) {}

    /// All paths are normal ones.
    Status list(const std::string& path, bool recursive, proto::DriveReply& reply) const;
    /// Zero is the latest.
    [[nodiscard]] Result<proto::Entry::Version> open(const std::string& path,
                                                     std::uint32_t version) const;
    [[nodiscard]] Status checkPut(const std::string& path) const;

    Status makeFolder(const std::string& path);
    /// False if that content is its latest version already.
    Result<bool> addVersion(const std::string& path, proto::Entry::Version version);
    Status setAccess(const std::string& path, const proto::DriveRequest& change);
    /// Gives how many files lost a version.
    Result<std::size_t> remove(const std::string& path, std::uint32_t version, bool recursive);

    [[nodiscard]] const Changes& changes() const { return changes_; }
    /// With those changes made.
    [[nodiscard]] const proto::Entry* find(const std::string& path) const;
    /// The entry and the folders above it, the nearest first. Each one's list holds for it.
    [[nodiscard]] std::vector<const proto::Entry*> lineOf(const std::string& path) const;
    /// At any depth, as it was before the changes.
    [[nodiscard]] std::ranges::subrange<Entries::const_iterator>
    within(const std::string& folder) const;

private:
    [[nodiscard]] proto::Access::Level levelAt(const std::string& path) const;
    [[nodiscard]] bool sees(const std::string& path) const;
    /// They own it, or a folder that it is in.
    [[nodiscard]] bool manages(const std::string& path) const;
    [[nodiscard]] Status checkFree(const std::string& path) const;
    [[nodiscard]] Status checkSeen(const std::string& path) const;
    [[nodiscard]] Result<proto::Entry> claimFolder(const std::string& path) const;
    Status removeVersion(proto::Entry entry, std::uint32_t version);

    const Entries& entries_;
    Person person_;
    std::set<std::string> users_;
    WallTime now_;
    Changes changes_;
};

} // namespace centipede::drive
