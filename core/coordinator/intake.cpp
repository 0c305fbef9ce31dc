#include "core/coordinator/intake.hpp"

#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

namespace centipede {
namespace {

constexpr std::size_t longestProblem = 500;
constexpr int mostKeepersHeard = 8;

/// A camera may not take back what it has said that it recorded.
bool follows(const ChainHead& head, const std::optional<ChainHead>& known) {
    return !known || head.run != known->run || head.sequence > known->sequence;
}

/// Measurements waver, and each change is told to many nodes.
void keepIfClose(const Camera& before, Camera& after, bool pinned) {
    for (const auto amount : {&Camera::storageBytes, &Camera::bitsPerSecond,
                              &Camera::linkBitsPerSecond, &Camera::batterySeconds}) {
        if (before.*amount && after.*amount &&
            std::abs(std::log(*(after.*amount) / *(before.*amount))) < 0.2) {
            after.*amount = before.*amount;
        }
    }
    if (pinned ||
        (after.position != before.position && distanceM(before.position, after.position) < 25)) {
        after.position = before.position;
    }
}

KeeperSet keepersIn(const Roster& roster, const proto::Stocks::Stock::Keepers& message) {
    KeeperSet keepers{.k = std::clamp<std::size_t>(message.k(), 1, Code::maxShards)};
    if (const Code code = fromMessage(message.code()); code.isValid()) {
        keepers.code = code;
    }
    for (int at = 0; at < message.nodes_size(); ++at) {
        const auto node = roster.find(message.nodes(at));
        if (node && !keepers.code.isLocal()) {
            keepers.nodes.push_back(*node);
        } else if (node && at < message.shards_size() && message.shards(at) < keepers.code.n) {
            keepers.nodes.push_back(*node);
            keepers.shards.push_back(message.shards(at));
        }
    }
    return keepers;
}

Findings findingsIn(const Roster& roster, const proto::Stocks::Stock& stock) {
    Findings findings{.epoch = stock.epoch(),
                      .heldBytes = stock.held_bytes(),
                      .missingParts = std::min<std::uint64_t>(stock.missing_parts(), 1ULL << 40U),
                      .lostParts = stock.lost_parts()};
    if (stock.complete_to() > 0) {
        findings.completeTo = fromMicros(stock.complete_to());
    }
    for (const proto::Stocks::Stock::Keepers& keepers : stock.keepers()) {
        findings.keepers.push_back(keepersIn(roster, keepers));
    }
    return findings;
}

void noteStocks(const Roster& roster, Enrolled& self, const proto::Stocks& stocks) {
    self.presence.stocks.clear();
    ++self.presence.stocksHeard;
    for (const proto::Stocks::Stock& stock : stocks.stocks()) {
        const auto camera = roster.find(stock.camera());
        if (camera && stock.keepers_size() <= mostKeepersHeard &&
            stock.ByteSizeLong() < 64 * kibibyte &&
            std::ranges::binary_search(self.owners, *camera)) {
            self.presence.stocks[*camera] = findingsIn(roster, stock);
        }
    }
}

void notePresence(const Roster& roster, Enrolled& self, const proto::Report& report) {
    Presence& presence = self.presence;
    presence.lastHeard = roster.strand.now();
    presence.relayed.reset();
    presence.reported.recording = report.recording();
    presence.reported.heldBytes = report.held_bytes();
    presence.reported.waitingParts = static_cast<std::size_t>(report.waiting_parts());
    presence.reported.problem = printable(report.problem(), longestProblem);
    presence.condition = report.condition();

    presence.condition.set_stream_problem(
        printable(report.condition().stream_problem(), longestProblem));
    presence.condition.set_disk_problem(
        printable(report.condition().disk_problem(), longestProblem));
    if (presence.condition.has_offer()) {
        presence.condition.mutable_offer()->set_problem(
            printable(report.condition().offer().problem(), longestProblem));
    }
    // Padding with unknown fields would be passed on to every console.
    if (presence.condition.ByteSizeLong() > 8 * kibibyte ||
        presence.condition.liars_size() > mostLiarsNamed) {
        presence.condition.Clear();
    }
    if (!presence.switched && report.epoch() == roster.epoch) {
        presence.switched = roster.strand.wallTime();
    }
    if (report.has_stocks()) {
        noteStocks(roster, self, report.stocks());
    }
}

} // namespace

void noteReport(Roster& roster, std::size_t node, Server::ClientId client,
                const std::string& seenAt, const proto::Report& report) {
    Enrolled& self = roster.nodes[node];
    CameraRecord& record = self.record;
    const CameraRecord before = record;
    applyFacts(report.facts(), record.camera);
    if (!roster.isEmulated()) {
        keepIfClose(before.camera, record.camera, record.pinned);
    }
    record.address = fromMessage(report.address());
    if (record.address && !seenAt.empty() &&
        (record.address->host == "0.0.0.0" || record.address->host == "::")) {
        record.address->host = seenAt;
    }
    if (const auto head = fromMessage(report.head()); head && follows(*head, record.head)) {
        record.head = head;
        record.firstRecorded = record.firstRecorded.value_or(head->runStart);
    }
    if (report.relay_key().size() == PublicKey().size()) {
        record.relayKey = report.relay_key();
    }
    if (record != before) {
        roster.noteChanged(node);
    }
    notePresence(roster, self, report);
    if (std::exchange(self.presence.client, client) != client || record.camera != before.camera) {
        roster.toAssign.insert(node);
    }
    const bool returned = std::exchange(self.presence.away, false);
    if (returned || record.address != before.address) {
        self.presence.reachable.reset();
    }
    if (record.address != before.address && roster.isCarrier(node)) {
        roster.reassignAll();
    } else if (record.address != before.address) {
        roster.toAssign.merge(roster.neighbourhoods.toldOf(node));
    }
    if (returned || record.address != before.address || record.relayKey != before.relayKey ||
        record.camera.bitsPerSecond != before.camera.bitsPerSecond) {
        roster.reassignAround(node);
    }
}

} // namespace centipede
