// Carries out people's commands on a live site, each as far as their rank allows.
#pragma once

#include "core/coordinator/overview.hpp"
#include "core/coordinator/scheduler.hpp"
#include "core/coordinator/watch.hpp"

namespace centipede {

class Desk {
public:
    Desk(Roster& roster, Scheduler& scheduler, Watch& watch)
        : roster_(roster), scheduler_(scheduler), watch_(watch), surveyor_(roster) {}

    /// Fails for someone who is not one of the site's users.
    [[nodiscard]] Result<proto::Rank> rankOf(const Certificate& person) const;
    /// What it does goes into the audit trail. The answer has the overview as the command has left
    /// it.
    proto::Answer answer(const proto::Command& command, const Certificate& person,
                         proto::Rank rank);

private:
    [[nodiscard]] Status permit(const proto::Command& command, proto::Rank rank) const;
    Status serveAudit(const proto::Command& command, const std::string& name,
                      proto::Answer& answer);
    /// These give the words to answer with.
    Result<std::string> allowTest(const proto::Command& command, const PublicKey& key);
    Result<std::string> carryOut(const proto::Command& command, const Certificate& person,
                                 proto::Answer& answer);
    Result<std::string> lock(const proto::Lock& wanted, const std::string& name);
    Result<std::string> unlock(std::uint64_t id);
    Result<std::string> check();
    Result<std::string> inviteNode(const proto::Command& command, proto::Answer& answer);
    /// For an archive or a carrier.
    Result<std::string> inviteToPost(const proto::Command& command, proto::Answer& answer);
    Result<std::string> move(const proto::Command& command);
    Result<std::string> protect(const proto::Command& command);
    Result<std::string> remove(const proto::Command& command);
    Result<std::string> inviteUser(const proto::Command& command, proto::Answer& answer);
    Result<std::string> changeUser(const proto::Command& command);
    Result<std::string> configure(const proto::Command& command);
    [[nodiscard]] Result<std::size_t> nodeNamed(const std::string& id) const;

    Roster& roster_;
    Scheduler& scheduler_;
    Watch& watch_;
    Surveyor surveyor_;
};

} // namespace centipede
