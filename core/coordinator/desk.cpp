#include "core/coordinator/desk.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/archive_commands.hpp"
#include "core/coordinator/dock.hpp"
#include "core/coordinator/replica_commands.hpp"

namespace centipede {
namespace {

using proto::Command;

constexpr std::uint64_t longestLiveTestSeconds = 660;

proto::Rank rankNeededFor(Command::Verb verb) {
    switch (verb) {
    case Command::OVERVIEW:
    case Command::NOTE_EXPORT:
    case Command::NOTE_DRILL:
        return proto::VIEWER;
    case Command::ACKNOWLEDGE:
    case Command::LOCK:
    case Command::CHECK:
    case Command::AUDIT:
    case Command::ALLOW_TEST:
        return proto::OPERATOR;
    default:
        return proto::ADMINISTRATOR;
    }
}

proto::AuditEntry::Action actionOf(Command::Verb verb) {
    switch (verb) {
    case Command::ACKNOWLEDGE:
        return proto::AuditEntry::ACKNOWLEDGED;
    case Command::LOCK:
    case Command::UNLOCK:
        return proto::AuditEntry::LOCKED;
    case Command::NOTE_EXPORT:
        return proto::AuditEntry::EXPORTED;
    case Command::NOTE_DRILL:
    case Command::ALLOW_TEST:
        return proto::AuditEntry::DRILLED;
    default:
        return proto::AuditEntry::CHANGED;
    }
}

bool isForTheAuditAlone(Command::Verb verb) {
    return verb == Command::AUDIT || verb == Command::NOTE_EXPORT || verb == Command::NOTE_DRILL;
}

} // namespace

Result<proto::Rank> Desk::rankOf(const Certificate& person) const {
    if (roster_.isFounder(person.publicKey())) {
        return proto::ADMINISTRATOR;
    }
    const auto& users = roster_.charter.users();
    const auto user = std::ranges::find(users, toString(person.publicKey()), &proto::User::key);
    if (user == users.end()) {
        return fail(Fault::Refused, "{} is not one of this site's users",
                    quote(person.identity().name));
    }
    return user->rank();
}

Status Desk::permit(const Command& command, proto::Rank rank) const {
    const Command::Verb verb = command.verb();
    const proto::Rank needed = rankNeededFor(verb);
    if (rank < needed) {
        return fail(Fault::Refused, "that takes an {}",
                    needed == proto::OPERATOR ? "operator" : "administrator");
    }
    if (roster_.isEmulated() && needed == proto::ADMINISTRATOR && verb != Command::UNLOCK &&
        verb != Command::PROTECT && verb != Command::REPLICATE) {
        return fail(Fault::Refused, "an emulated site's cameras, people and settings are fixed");
    }
    if ((verb == Command::CHECK || verb == Command::PROTECT) && !roster_.settings.plan) {
        return fail(Fault::Refused, "the site is open only to be read");
    }
    if (roster_.recovering && verb != Command::OVERVIEW && verb != Command::INVITE_NODE &&
        !isForTheAuditAlone(verb)) {
        return fail(Fault::Unavailable,
                    "the coordinator is still rebuilding its catalog from the nodes");
    }
    return {};
}

Status Desk::serveAudit(const Command& command, const std::string& name, proto::Answer& answer) {
    if (command.verb() == Command::AUDIT) {
        return roster_.audit.fill(command.id(), answer);
    }
    CENTIPEDE_CHECK(roster_.audit.add(name, actionOf(command.verb()), command.subject()));
    *answer.add_audit() = roster_.audit.last();
    return {};
}

proto::Answer Desk::answer(const Command& command, const Certificate& person, proto::Rank rank) {
    const std::string& name = person.identity().name;
    proto::Answer answer;
    Status done = permit(command, rank);
    if (done && isForTheAuditAlone(command.verb())) {
        answer.set_error(serveAudit(command, name, answer).error_or(Error()).message);
        return answer;
    }
    if (done && command.verb() != Command::OVERVIEW) {
        const auto carry = [&] { return carryOut(command, person, answer); };
        done = roster_.audit.checkRoomFor(name).and_then(carry).transform(
            [&](const std::string& text) {
                const Status entered = roster_.audit.add(name, actionOf(command.verb()), text);
                answer.set_text(entered ? text
                                        : fmt::format("{} It is not in the audit trail: {}.", text,
                                                      entered.error().message));
            });
        log(LogLevel::Info, "{}: {}", quote(name), done ? answer.text() : done.error().message);
    }
    answer.set_error(done.error_or(Error()).message);
    proto::Overview& overview = *answer.mutable_overview();
    surveyor_.fill(rank, overview);
    *overview.mutable_alerts() = watch_.alerts();
    overview.set_problem(scheduler_.problem());
    overview.set_planning(scheduler_.isPlanning());
    return answer;
}

Result<std::string> Desk::carryOut(const Command& command, const Certificate& person,
                                   proto::Answer& answer) {
    const std::string& name = person.identity().name;
    switch (command.verb()) {
    case Command::ACKNOWLEDGE:
        return watch_.acknowledge(command.id(), name).transform([&] {
            const auto alert = std::ranges::find(watch_.alerts(), command.id(), &proto::Alert::id);
            return command.id() == 0 ? "Acknowledged every alert."
                                     : fmt::format("Acknowledged: {}.", alert->text());
        });
    case Command::LOCK:
        return lock(command.lock(), name);
    case Command::UNLOCK:
        return unlock(command.id());
    case Command::CHECK:
        return check();
    case Command::ALLOW_TEST:
        return allowTest(command, person.publicKey());
    case Command::INVITE_NODE:
        return inviteNode(command, answer);
    case Command::INVITE_ARCHIVE:
    case Command::INVITE_CARRIER:
        return inviteToPost(command, answer);
    case Command::SET_ARCHIVING:
        return changeArchiving(roster_, command);
    case Command::MOVE:
        return move(command);
    case Command::PROTECT:
        return protect(command);
    case Command::RETIRE:
    case Command::REVOKE:
        return remove(command);
    case Command::INVITE_USER:
        return inviteUser(command, answer);
    case Command::SET_RANK:
    case Command::SET_READER:
    case Command::REMOVE_USER:
        return changeUser(command);
    case Command::CONFIGURE:
        return configure(command);
    case Command::REPLICATE:
    case Command::HAND_OVER:
    case Command::FORGET_COORDINATOR:
        return changeReplication(roster_, command);
    default:
        return fail(Fault::BadInput, "this coordinator does not know that command");
    }
}

Result<std::string> Desk::inviteToPost(const Command& command, proto::Answer& answer) {
    const bool archive = command.verb() == Command::INVITE_ARCHIVE;
    CENTIPEDE_TRY(proto::Charter charter,
                  (archive ? withArchive : withCarrier)(roster_, command.subject()));
    Command invitation = command;
    invitation.set_streams(0);
    CENTIPEDE_TRY(const std::string text, inviteNode(invitation, answer));
    CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
    return text + (archive ? " It will be an archive." : " It will be a carrier.");
}

Result<std::string> Desk::allowTest(const Command& command, const PublicKey& key) {
    const double rate = command.bits_per_second();
    const std::uint64_t seconds = command.valid_seconds();
    const bool live = !roster_.isEmulated();
    if (std::isnan(rate) || rate < 0 || rate > (live ? mostTestBitsPerSecond : 1e9) ||
        seconds > (live ? longestLiveTestSeconds : 86'400)) {
        return fail(Fault::BadInput, "a test on a live site lasts at most {} s, at up to {} a node",
                    longestLiveTestSeconds, formatRate(mostTestBitsPerSecond));
    }
    const WallTime until = roster_.strand.wallTime() + std::chrono::seconds(seconds);
    const auto permit =
        seconds > 0 && rate > 0 ? std::optional(TestPermit{key, rate, until}) : std::nullopt;
    if (std::exchange(roster_.test, permit) != permit) {
        roster_.reassignAll();
    }
    if (seconds == 0) {
        return "Ended the stress test.";
    }
    return fmt::format("Began the stress test {}{}.", quote(command.subject()),
                       permit ? fmt::format(", with test data of up to {} a node for {} s",
                                            formatRate(rate), seconds)
                              : "");
}

} // namespace centipede
