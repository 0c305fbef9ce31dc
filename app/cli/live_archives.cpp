// The commands for a live site's archives.

#include "app/cli/live.hpp"

#include "core/archive/settings.hpp"
#include "core/archive/transfers.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/live/archived_alerts.hpp"
#include "core/live/services.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

constexpr std::size_t transfersListed = 20;

Json describeTransfer(const proto::ArchivePlan::Transfer& transfer) {
    return {{"camera", transfer.item().camera()},
            {"kind", lowerAscii(proto::Item::Kind_Name(transfer.item().kind()))},
            {"from", formatTime(fromMicros(transfer.item().from()))},
            {"to", formatTime(fromMicros(transfer.item().to()))},
            {"source", transfer.source().empty() ? Json() : Json(transfer.source())},
            {"archive", transfer.archive()},
            {"bytes", transfer.bytes()},
            {"start_s", transfer.start()},
            {"end_s", transfer.end()},
            {"locked", transfer.locked()}};
}

} // namespace

Result<Exit> changeArchiving(const LiveArguments& arguments, Terminal& terminal) {
    proto::Command command;
    command.mutable_allowed()->Assign(arguments.allowed.begin(), arguments.allowed.end());
    command.mutable_barred()->Assign(arguments.barred.begin(), arguments.barred.end());
    for (const auto& [name, text] : arguments.settings) {
        if (text) {
            (*command.mutable_settings())[name] = *text;
        }
    }
    if (command.ByteSizeLong() > 0) {
        command.set_verb(proto::Command::SET_ARCHIVING);
    }
    CENTIPEDE_TRY(const proto::Answer answer, askSite(arguments, command, terminal));
    const proto::Archiving& archiving = answer.overview().charter().archiving();
    Json json{{"all-of", Json::array()}};
    std::string text;
    for (const auto& [name, value] : settingsOf(archiving)) {
        json[name] = value;
        text += fmt::format("{:19}{}\n", name, value);
    }
    for (const proto::Archiving::Choice& choice : archiving.chosen()) {
        json["all-of"].push_back(choice.camera());
        text += fmt::format("{:19}{}\n", "all-of", printable(choice.camera()));
    }
    terminal.result(json, text);
    return Exit::Done;
}

Result<Exit> showArchives(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::Answer answer, askSite(arguments, {}, terminal));
    const proto::Overview& overview = answer.overview();
    const proto::ArchivePlan& plan = overview.archive_plan();
    Json json{{"archives", Json::array()},
              {"queued", plan.queued()},
              {"waiting_bytes", plan.waiting_bytes()},
              {"uploaded_bytes", plan.uploaded_bytes()},
              {"copied_bytes", plan.copied_bytes()},
              {"ordering", nameOfOrdering(plan.ordering())},
              {"finishes_s", std::vector(plan.finishes().begin(), plan.finishes().end())},
              {"transfers", Json::array()},
              {"problem", plan.problem()},
              {"failure", plan.failure()}};
    std::string text = describeArchives(overview) + '\n';
    for (const std::string& trouble : {plan.problem(), plan.failure()}) {
        text += trouble.empty() ? "" : printable(trouble, 800) + ".\n";
    }
    for (const Provider& archive : providersOf(overview, Service::Archive)) {
        const std::uint64_t held =
            overview.nodes(static_cast<int>(archive.node.value_or(0))).held_bytes();
        json["archives"].push_back(
            {{"id", archive.id}, {"state", archive.state}, {"held_bytes", held}});
        text += fmt::format("Archive {}: {}, with {}\n", quote(archive.id), archive.state,
                            formatBytes(static_cast<double>(held)));
    }
    for (const proto::ArchivePlan::Transfer& transfer : plan.transfers()) {
        json["transfers"].push_back(describeTransfer(transfer));
        if (json["transfers"].size() <= transfersListed) {
            text += fmt::format("{:>10}  {:32}  {}\n",
                                transfer.running() ? "now" : "in " + formatSpan(transfer.start()),
                                describeWay(transfer), describeItem(transfer.item()));
        }
    }
    terminal.result(json, text);
    return plan.problem().empty() ? Exit::Done : Exit::Findings;
}

Result<Exit> showArchivedAlerts(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_CHECK(folder.loadHome());
    CENTIPEDE_TRY(const std::string passphrase,
                  readPassphrase(arguments.passphraseFile, false, terminal));
    CENTIPEDE_TRY(const ReaderAccess access, folder.readerAccess(passphrase));
    CENTIPEDE_TRY(const std::vector<proto::Alert> alerts,
                  readArchivedAlerts(access, terminal.stop()));
    Json json = Json::array();
    std::string text = alerts.empty() ? "The archives have no alerts.\n" : "";
    for (const proto::Alert& alert : alerts) {
        const std::string raised = formatTime(fromMicros(alert.raised()));
        json.push_back({{"id", alert.id()},
                        {"kind", lowerAscii(proto::Alert::Kind_Name(alert.kind()))},
                        {"raised", raised},
                        {"text", alert.text()}});
        text += fmt::format("{}  {}\n", raised, printable(alert.text(), 800));
    }
    terminal.result({{"alerts", json}}, text);
    return Exit::Done;
}

} // namespace centipede::cli
