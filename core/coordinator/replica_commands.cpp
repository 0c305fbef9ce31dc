#include "core/coordinator/replica_commands.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/replica_choice.hpp"

namespace centipede {
namespace {

constexpr std::size_t mostEligible = 1000;

Status checkEnoughNodes(const Roster& roster, const proto::Replication& wanted) {
    std::size_t ready = 0;
    std::string obstacle;
    for (const std::string& id : wanted.eligible()) {
        const auto node = roster.find(id);
        const std::string why = node ? whyNoReplica(roster, *node) : "it is unknown";
        ready += why.empty() ? 1U : 0U;
        obstacle = why.empty() ? obstacle : fmt::format("{} cannot: {}", quote(id), why);
    }
    if (ready < wanted.wanted()) {
        return fail(Fault::BadInput, "{} replicas need as many nodes to run them, and {} can. {}",
                    wanted.wanted(), ready,
                    obstacle.empty() ? "Allow more nodes to, in the console or with --on"
                                     : obstacle);
    }
    return {};
}

Result<std::string> replicate(Roster& roster, const proto::Command& command) {
    proto::Charter charter = roster.charter;
    proto::Replication& replication = *charter.mutable_replication();
    std::set<std::string> eligible(replication.eligible().begin(), replication.eligible().end());
    std::string text;
    for (const auto* ids : {&command.allowed(), &command.barred()}) {
        const bool allowing = ids == &command.allowed();
        for (const std::string& id : *ids) {
            if (!roster.find(id)) {
                return fail(Fault::BadInput, "the site has no node {}", quote(id));
            }
            std::ignore = allowing ? eligible.insert(id).second : eligible.erase(id) > 0;
            text += fmt::format("{} may {}run a replica. ", quote(id), allowing ? "" : "not ");
        }
    }
    if (eligible.size() > mostEligible) {
        return fail(Fault::Refused, "at most {} nodes are allowed a replica",
                    formatCount(mostEligible));
    }
    replication.mutable_eligible()->Assign(eligible.begin(), eligible.end());
    if (command.has_replicas()) {
        if (!std::ranges::contains(std::array{0U, 3U, 5U, 7U}, command.replicas())) {
            return fail(Fault::BadInput, "the catalog has 3, 5 or 7 replicas, or 0 for none");
        }
        const bool more = command.replicas() > replication.wanted();
        replication.set_wanted(command.replicas());
        CENTIPEDE_CHECK(more ? checkEnoughNodes(roster, replication) : Status());
        text += command.replicas() > 0
                    ? fmt::format("The catalog is to have {} replicas.", command.replicas())
                    : fmt::format("The catalog is to be on the coordinator at {} alone.",
                                  formatEndpoint(roster.settings.live->tenure->address));
    }
    CENTIPEDE_CHECK(roster.amend(std::move(charter)));
    return std::string(trim(text));
}

bool isPresent(const Roster& roster, const Endpoint& address) {
    return std::ranges::any_of(roster.replication.present(), [&](const proto::Address& each) {
        return fromMessage(each) == address;
    });
}

Result<std::string> forgetCoordinator(Roster& roster, const std::string& typed) {
    proto::Charter charter = roster.charter;
    auto& seats = *charter.mutable_replication()->mutable_seats();
    const auto seat = std::find_if(seats.begin(), seats.end(), [&](const auto& each) {
        return formatEndpoint(fromMessage(each.address()).value_or(Endpoint())) == typed;
    });
    if (seat == seats.end()) {
        return fail(Fault::BadInput, "the site has no coordinator at {}", quote(typed));
    }
    if (const Endpoint address = fromMessage(seat->address()).value_or(Endpoint());
        isPresent(roster, address) || address == roster.settings.live->tenure->address) {
        return fail(Fault::BadInput, "the coordinator at {} is running. Stop it first", typed);
    }
    seats.erase(seat);
    CENTIPEDE_CHECK(roster.amend(std::move(charter)));
    return fmt::format("Nodes and consoles no longer look for a coordinator at {}.", typed);
}

} // namespace

Result<std::string> changeReplication(Roster& roster, const proto::Command& command) {
    if (!roster.settings.live->tenure) {
        return fail(Fault::Refused, "this coordinator cannot be replicated");
    }
    if (command.verb() == proto::Command::REPLICATE) {
        return replicate(roster, command);
    }
    if (command.verb() == proto::Command::FORGET_COORDINATOR) {
        return forgetCoordinator(roster, command.subject());
    }
    if (roster.replication.present_size() < 2) {
        return fail(Fault::BadInput, "no other coordinator is running");
    }
    roster.handingOver = true;
    return fmt::format("The coordinator at {} is handing over.",
                       formatEndpoint(roster.settings.live->tenure->address));
}

} // namespace centipede
