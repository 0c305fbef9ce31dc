#include "core/node/reporting.hpp"

#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

#include <ranges>

namespace centipede {

double coarsely(double amount) {
    const double unit = std::pow(10, std::floor(std::log10(std::max(amount, 1.0))) - 1);
    return std::floor(amount / unit) * unit;
}

void describeNode(const Camera& camera, const NodeStatus& status, const MendingTotals& mending,
                  proto::Report& report) {
    toFacts(camera, *report.mutable_facts());
    toMessage(status.address, *report.mutable_address());
    if (status.head) {
        toMessage(*status.head, *report.mutable_head());
    }
    report.set_epoch(status.epoch);
    report.set_recording(status.recording);
    report.set_held_bytes(status.heldBytes);
    report.set_waiting_parts(status.waitingParts);
    report.set_problem(status.problem);
    proto::Condition& condition = *report.mutable_condition();
    condition.set_stream_problem(status.streamProblem);
    condition.set_disk_problem(status.diskProblem);
    condition.set_clock_error_ms(status.clockError / 1ms);
    condition.set_rebuilt_shards(mending.shards);
    condition.set_repair_bytes_read(mending.bytesRead);
    condition.set_repair_bytes_written(mending.bytesWritten);
    condition.set_repair_bytes_crossed(mending.bytesCrossed);
    for (const CameraId& liar :
         mending.liars | std::views::keys | std::views::take(mostLiarsNamed)) {
        condition.add_liars(liar.text());
    }
    condition.set_damaged_shards(status.damagedShards);
    condition.set_received_bytes(status.receivedBytes);
    condition.set_served_bytes(status.servedBytes);
    condition.set_unprotected_ms(
        static_cast<std::uint32_t>(std::min<Duration>(status.unprotected, 1000h) / 1ms));
}

void describeStocks(const std::map<CameraId, StockReport>& reports,
                    const std::map<CameraId, std::uint64_t>& held, proto::Stocks& stocks) {
    std::map<CameraId, StockReport> all = reports;
    for (const auto& [camera, bytes] : held) {
        all.try_emplace(camera);
    }
    for (const auto& [camera, report] : all) {
        proto::Stocks::Stock& stock = *stocks.add_stocks();
        stock.set_camera(camera.text());
        stock.set_held_bytes(held.contains(camera) ? held.at(camera) : 0);
        stock.set_epoch(report.epoch);
        stock.set_complete_to(toMicros(report.completeTo.value_or(earliestTime)));
        stock.set_missing_parts(report.missingParts);
        stock.set_lost_parts(report.lostParts);
        for (const Keepers& keepers : report.keepers) {
            proto::Stocks::Stock::Keepers& message = *stock.add_keepers();
            message.set_k(static_cast<std::uint32_t>(keepers.k));
            if (keepers.code.isValid()) {
                toMessage(keepers.code, *message.mutable_code());
            }
            for (const std::size_t shard : keepers.shards) {
                message.add_shards(static_cast<std::uint32_t>(shard));
            }
            for (const CameraId& node : keepers.nodes) {
                message.add_nodes(node.text());
            }
        }
    }
}

Result<Certificate> renewedIn(const proto::Certificates& message, const Credentials& credentials) {
    CENTIPEDE_TRY(Certificate renewed,
                  Certificate::fromDer(asBytes(message.issued().empty() ? "" : message.issued(0))));
    if (renewed.identity() != credentials.certificate.identity() ||
        renewed.publicKey() != credentials.key.publicKey() ||
        !renewed.isIssuedBy(credentials.authority)) {
        return fail(Fault::Corrupt, "the renewed certificate is someone else's");
    }
    return renewed;
}

} // namespace centipede
