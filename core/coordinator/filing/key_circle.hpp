// Chooses the nodes that deduplication uses, and has the committee make its key. It only passes the
// members' sealed dealings on, so it never has that key. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/drive/dedup.hpp"
#include "core/drive/node_lines.hpp"

namespace centipede::drive {

class KeyCircle {
public:
    /// `isGone` says which nodes to replace.
    KeyCircle(Roster& roster, NodeLines& lines, std::function<bool(const std::string&)> isGone)
        : roster_(roster), lines_(lines), isGone_(std::move(isGone)) {}

    Status load();
    /// Every second. It does nothing until the drive has first been `wanted`.
    void review(bool wanted = false);

    /// The site's scheme has what it needs.
    [[nodiscard]] bool isReady() const;
    [[nodiscard]] std::vector<std::string> ring() const;
    /// With only the keys of that short hash, and of the site's scheme.
    [[nodiscard]] Result<proto::KeyRoll> rollFor(std::uint32_t shortHash) const;

private:
    using Replies = std::map<std::string, proto::NodeReply>;

    void renewRing();
    void askForOwnKeys();
    void convene();
    void passOn(const proto::Deal& deal, const Replies& dealt);
    void seat(const proto::Deal& deal, const std::vector<proto::Dealing>& dealings);
    /// It shuns those that fail. `done` is called only if none does, unless `anyWillDo`.
    void askAll(const std::map<std::string, proto::NodeRequest>& requests, bool anyWillDo,
                std::function<void(const Replies&)> done);
    void save(proto::KeyRoll roll);
    [[nodiscard]] bool isUsable(const std::string& id) const;

    Roster& roster_;
    NodeLines& lines_;
    std::function<bool(const std::string&)> isGone_;
    proto::KeyRoll roll_;
    bool busy_ = false;
    /// Until when.
    std::map<std::string, SteadyTime> shunned_;
    Lifetime lifetime_;
};

} // namespace centipede::drive
