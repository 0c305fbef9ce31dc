#include "app/cli/live.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/services.hpp"
#include "core/live/webhook.hpp"
#include "core/live/wording.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Json idsIn(const proto::Overview& overview,
           const google::protobuf::RepeatedField<std::uint32_t>& nodes) {
    Json ids = Json::array();
    for (const std::uint32_t node : nodes) {
        ids.push_back(std::cmp_less(node, overview.nodes_size())
                          ? overview.nodes(static_cast<int>(node)).id()
                          : "");
    }
    return ids;
}

Json describeCamera(const proto::Overview& overview, const proto::Overview::Node& node) {
    const proto::CameraFacts& facts = node.record().facts();
    Camera treated;
    applyTreatment(node.treatment(), treated);
    Json json{
        {"id", node.id()},
        {"name", facts.name()},
        {"lat", facts.lat()},
        {"lon", facts.lon()},
        {"state", stateOf(node)},
        {"n", node.code().n()},
        {"k", node.code().k()},
        {"code", node.code().n() > 0 ? formatCode(fromMessage(node.code())) : ""},
        {"priority", nameOf(treated.priority)},
        {"circle", node.record().circle()},
        {"holders", idsIn(overview, node.holders())},
        {"guards", idsIn(overview, node.guards())},
        {"safe_radius_m", node.has_safe_radius_m() ? Json(node.safe_radius_m()) : Json()},
        {"whole", node.whole()},
        {"spare_shards", node.spare_shards()},
        {"missing_shards", node.missing_shards()},
        {"lost_parts", node.lost_parts()},
        {"waiting_parts", node.waiting_parts()},
        {"held_bytes", node.held_bytes()},
        {"carried_bytes", node.condition().carried_bytes()},
        {"sheltering", node.condition().has_sheltered_radius_m()},
        {"relayed", node.relayed() != 0 ? Json(formatTime(fromMicros(node.relayed()))) : Json()},
        {"slots", node.slots()},
        {"unfit", node.unfit()},
        {"problem", node.problem()}};
    for (const auto& [key, amount] : {std::pair{"storage_bytes", facts.storage_bytes()},
                                      {"bits_per_second", facts.bits_per_second()},
                                      {"link_bits_per_second", facts.link_bits_per_second()},
                                      {"battery_seconds", facts.battery_seconds()}}) {
        json[key] = amount > 0 ? Json(amount) : Json();
    }
    json["links"] = Json::array();
    for (int link = 0; link <= node.holders_size(); ++link) {
        if (const LinkQuality quality = linkIn(node.condition(), link); quality.isMeasured()) {
            json["links"].push_back(
                {{"to", link == 0 ? Json() : json["holders"][static_cast<std::size_t>(link - 1)]},
                 {"round_trip_ms", 1000 * toSeconds(quality.roundTrip)},
                 {"etx", quality.etx}});
        }
    }
    json["recorded_to"] = node.record().has_head()
                              ? Json(formatTime(fromMicros(node.record().head().end())))
                              : Json();
    return json;
}

Json describeSiteState(const proto::Overview& overview) {
    const std::optional<double> radius = safeRadiusOf(overview);
    Json json{{"name", overview.name()},         {"role", nameOf(overview.rank())},
              {"epoch", overview.epoch()},       {"safe_radius_m", radius ? Json(*radius) : Json()},
              {"planning", overview.planning()}, {"recovering", overview.recovering()},
              {"problem", overview.problem()},   {"cameras", Json::array()},
              {"alerts", Json::array()},         {"locks", Json::array()},
              {"users", Json::array()}};
    for (const proto::Overview::Node& node : overview.nodes()) {
        json["cameras"].push_back(describeCamera(overview, node));
    }
    for (const proto::Alert& alert : overview.alerts()) {
        json["alerts"].push_back(Json::parse(alertAsJson(overview.name(), alert)));
    }
    for (const proto::Lock& lock : overview.charter().locks()) {
        json["locks"].push_back(
            {{"id", lock.id()},
             {"cameras", std::vector<std::string>(lock.cameras().begin(), lock.cameras().end())},
             {"from", formatTime(fromMicros(lock.from()))},
             {"to", formatTime(fromMicros(lock.to()))},
             {"reason", lock.reason()},
             {"by", lock.by()}});
    }
    for (const proto::User& user : overview.charter().users()) {
        json["users"].push_back(
            {{"name", user.name()}, {"role", nameOf(user.rank())}, {"reader", isReader(user)}});
    }
    return json;
}

std::string listCameras(const proto::Overview& overview) {
    std::string text = fmt::format("{:20}  {:9}  {:>5}  {:>11}  {:>8}\n", "Camera", "State",
                                   "Spare", "Safe radius", "Holds");
    for (const proto::Overview::Node& node : overview.nodes()) {
        std::string note = node.problem();
        if (note.empty() && node.state() == proto::Overview::Node::ONLINE &&
            !node.unfit().empty()) {
            note = "holds nothing: " + node.unfit();
        }
        note += node.missing_shards() > 0
                    ? fmt::format(" ({} to rebuild)", countOf(node.missing_shards(), "shard"))
                    : "";
        note += node.lost_parts() > 0
                    ? fmt::format(" ({} lost)", countOf(node.lost_parts(), "part"))
                    : "";
        const std::string row = fmt::format(
            "{:20}  {:9}  {:>5}  {:>11}  {:>8}  {}", printable(node.id()), stateOf(node),
            node.code().n() > 0 ? std::to_string(node.spare_shards()) : "",
            node.has_safe_radius_m() ? formatDistance(node.safe_radius_m()) : "",
            formatBytes(static_cast<double>(node.held_bytes())), printable(trim(note), 600));
        text += std::string(trim(row)) + '\n';
    }
    return text;
}

std::string listTheRest(const proto::Overview& overview) {
    std::string text;
    for (const proto::Alert& alert : overview.alerts()) {
        if (alert.cleared() == 0) {
            text += fmt::format("Alert {}: {}.{}\n", alert.id(), printable(alert.text(), 800),
                                alert.acknowledged_by().empty() ? "" : " Acknowledged.");
        }
    }
    for (const proto::Lock& lock : overview.charter().locks()) {
        text += fmt::format("Lock {}: {}, from {} to {}. {}\n", lock.id(),
                            countOf(static_cast<std::size_t>(lock.cameras_size()), "camera"),
                            formatTime(fromMicros(lock.from())), formatTime(fromMicros(lock.to())),
                            printable(lock.reason()));
    }
    for (const proto::User& user : overview.charter().users()) {
        text += fmt::format("User {}: {}{}\n", quote(user.name()), nameOf(user.rank()),
                            isReader(user) ? ", and a reader" : "");
    }
    return text;
}

} // namespace

Result<Exit> showStatus(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::Answer answer, askSite(arguments, {}, terminal));
    const proto::Overview& overview = answer.overview();
    std::string text = overview.nodes().empty()
                           ? "There are no cameras yet. Add one with centipede camera add.\n"
                           : listCameras(overview) + '\n';
    const std::optional<double> radius = safeRadiusOf(overview);
    if (radius && *radius < 1) {
        text += "Losing a single spot would lose footage. Add nodes elsewhere.\n";
    } else if (radius) {
        text += fmt::format(
            "The footage of {}, as it is stored now, survives any attack with a radius under {}.\n",
            quote(overview.name()), formatDistance(*radius));
    }
    text +=
        overview.recovering() ? "The coordinator is rebuilding its catalog from the nodes.\n" : "";
    text += overview.problem().empty() ? ""
                                       : fmt::format("There is no new schedule: {}.\n",
                                                     printable(overview.problem(), 800));
    CENTIPEDE_TRY(const Credentials own,
                  loadCredentials(LiveFolder(arguments.site).keys(), nameOf(Role::Operator)));
    const std::string fingerprint = fingerprintOf(own.authority);
    Json json = describeSiteState(overview);
    json["fingerprint"] = fingerprint;
    json["catalog"] = describeReplication(overview);
    text += overview.charter().replication().seats().empty() ? "" : listReplication(overview);
    text +=
        overview.charter().archiving().archives().empty() ? "" : describeArchives(overview) + '\n';
    terminal.result(
        json, fmt::format("{}{}Site fingerprint: {}\n", text, listTheRest(overview), fingerprint));
    const bool alarmed = std::ranges::contains(overview.alerts(), 0, &proto::Alert::cleared) ||
                         !overview.problem().empty();
    return alarmed ? Exit::Findings : Exit::Done;
}

} // namespace centipede::cli
