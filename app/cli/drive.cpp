#include "app/cli/drive.hpp"

#include "core/base/parallel.hpp"
#include "core/base/time_text.hpp"
#include "core/drive/census.hpp"
#include "core/drive/dedup.hpp"
#include "core/drive/get.hpp"
#include "core/drive/paths.hpp"
#include "core/drive/watched_folders.hpp"
#include "core/live/client.hpp"
#include "core/live/site_picture.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

using proto::DriveRequest;

constexpr Duration betweenSweeps = 2s;
constexpr Duration schemePatience = 1min;

Json accessAsJson(const proto::Entry& entry) {
    Json json{{"path", entry.path()},
              {"owner", entry.owner().empty() ? Json() : Json(entry.owner())},
              {"everyone", drive::nameOf(entry.access().everyone())},
              {"users", Json::object()}};
    for (const proto::Access::Grant& grant : entry.access().grants()) {
        json["users"][grant.user()] = drive::nameOf(grant.level());
    }
    return json;
}

Json entryAsJson(const proto::Entry& entry) {
    Json json = accessAsJson(entry);
    json["name"] = drive::leafOf(entry.path());
    json["folder"] = entry.folder();
    json["versions"] = Json::array();
    for (const proto::Entry::Version& version : entry.versions()) {
        json["bytes"] = version.size();
        json["versions"].push_back(
            {{"version", version.number()},
             {"bytes", version.size()},
             {"time", formatTime(fromMicros(version.time()))},
             {"by", version.by()},
             {"importance", nameOf(drive::importanceOf(version.importance()))}});
    }
    return json;
}

std::string lineOf(const proto::Entry::Version& version, const std::string& rest) {
    return fmt::format("{:>9}  v{:<4} {}Z  {:<12} {}\n",
                       formatBytes(static_cast<double>(version.size())), version.number(),
                       formatTime(fromMicros(version.time())).substr(0, 19),
                       printable(version.by()), rest);
}

Json putAsJson(const drive::PutOutcome& put) {
    return {{"path", put.path},
            {"version", put.version},
            {"bytes", put.bytes},
            {"n", put.code.n},
            {"k", put.code.k},
            {"holders", put.holders},
            {"deduplicated", put.deduplicated},
            {"unchanged", put.unchanged},
            {"dedup_problem", put.dedupProblem.empty() ? Json() : Json(put.dedupProblem)},
            {"warnings", put.warnings}};
}

/// One file's fields stand at the top too. A failure ends it only where there is one file.
template <class Order, class Work>
Result<Exit> forEachFile(const std::vector<Order>& orders, Terminal& terminal, const Work& work) {
    Json json{{"files", Json::array()}, {"failed", Json::array()}};
    std::string text;
    for (const Order& order : orders) {
        const Result<std::pair<Json, std::string>> done = work(order);
        if (!done && (orders.size() == 1 || done.error().fault == Fault::Cancelled)) {
            return std::unexpected(done.error());
        }
        if (done) {
            json["files"].push_back(done->first);
            text += done->second + '\n';
        } else {
            json["failed"].push_back(done.error().message);
            terminal.warn(done.error().message);
        }
    }
    if (orders.size() == 1) {
        json.update(Json(json["files"][0]));
    }
    terminal.result(json, text);
    return json["failed"].empty()  ? Exit::Done
           : json["files"].empty() ? Exit::Failed
                                   : Exit::Findings;
}

Result<proto::DriveReply> askAbout(const DriveArguments& arguments, DriveRequest request,
                                   Terminal& terminal) {
    CENTIPEDE_TRY(*request.mutable_path(), drive::normalPath(arguments.path));
    request.set_version(arguments.version);
    request.set_recursive(arguments.recursive);
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    return visit.client->change(std::move(request));
}

Result<Exit> tellDrive(const DriveArguments& arguments, DriveRequest request, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::DriveReply reply, askAbout(arguments, std::move(request), terminal));
    terminal.result({{"text", reply.text()}}, printable(reply.text(), 5000) + '\n');
    return Exit::Done;
}

} // namespace

Result<Exit> makeFolder(const DriveArguments& arguments, Terminal& terminal) {
    return tellDrive(arguments, drive::requestTo(DriveRequest::MAKE_FOLDER), terminal);
}

Result<Exit> removePath(const DriveArguments& arguments, Terminal& terminal) {
    return tellDrive(arguments, drive::requestTo(DriveRequest::REMOVE), terminal);
}

Result<Exit> setAccess(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(DriveRequest request, drive::accessChangeIn(arguments.access));
    return tellDrive(arguments, std::move(request), terminal);
}

Result<Exit> listFolder(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::DriveReply reply,
                  askAbout(arguments, drive::requestTo(DriveRequest::LIST), terminal));
    Json json = entryAsJson(reply.entry());
    json["entries"] = Json::array();
    std::string text;
    for (const proto::Entry::Version& version : reply.entry().versions()) {
        text += lineOf(version, std::string(nameOf(drive::importanceOf(version.importance()))));
    }
    for (const proto::Entry& entry : reply.entries()) {
        json["entries"].push_back(entryAsJson(entry));
        const std::string name = printable(
            arguments.recursive ? entry.path() : drive::leafOf(entry.path()), drive::longestPath);
        text += entry.versions().empty()
                    ? fmt::format("{:39}{:<12} {}/\n", "", printable(entry.owner()), name)
                    : lineOf(entry.versions(0), name);
    }
    terminal.result(json,
                    text.empty() ? "Nothing is here, or nothing that is shared with you.\n" : text);
    return Exit::Done;
}

Result<Exit> showAccess(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::DriveReply reply,
                  askAbout(arguments, drive::requestTo(DriveRequest::LIST), terminal));
    const auto describe = [](const proto::Entry& entry) {
        const std::string path = printable(entry.path(), drive::longestPath);
        return entry.owner().empty()
                   ? fmt::format("{} has no owner or list of its own.\n", path)
                   : fmt::format("{} is owned by {}: {}.\n", path, printable(entry.owner()),
                                 drive::describe(entry.access()));
    };
    Json json = accessAsJson(reply.entry());
    json["above"] = Json::array();
    std::string text = describe(reply.entry());
    for (const proto::Entry& above : reply.above()) {
        json["above"].push_back(accessAsJson(above));
        text += "Above it, " + describe(above);
    }
    terminal.result(json, text);
    return Exit::Done;
}

Result<Exit> putFiles(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Priority importance, drive::parseImportance(arguments.importance));
    CENTIPEDE_TRY(const auto orders,
                  drive::ordersToPut(arguments.file, arguments.path, importance));
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    return forEachFile(orders, terminal, [&](drive::PutOrder order) {
        order.deduplicate = arguments.deduplicate;
        return putFile(*visit.client, order, terminal.progress())
            .transform([](const drive::PutOutcome& put) {
                return std::pair(putAsJson(put), describe(put));
            });
    });
}

Result<Exit> getFiles(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const std::string path, drive::normalPath(arguments.path));
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, true, terminal));
    CENTIPEDE_TRY(const auto orders,
                  ordersToGet(*visit.client, {path, arguments.version}, arguments.output));
    return forEachFile(orders, terminal, [&](const std::pair<drive::GetOrder, Path>& order) {
        const Path& output = order.second;
        return SiteFolder(arguments.site)
            .checkNotOwnFile(output)
            .and_then(
                [&] { return getFile(*visit.client, order.first, output, terminal.progress()); })
            .transform([&](const drive::GetOutcome& got) {
                for (const std::string& liar : got.liars) {
                    terminal.warn(quote(liar) + " gave forged data, which was not used");
                }
                return std::pair(Json{{"path", order.first.path},
                                      {"version", got.version},
                                      {"bytes", got.bytes},
                                      {"output", output.native()},
                                      {"liars", got.liars}},
                                 fmt::format("Wrote {}, of {}.", printable(output.native(), 2000),
                                             formatBytes(static_cast<double>(got.bytes))));
            });
    });
}

Result<Exit> watchFolders(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Priority importance, drive::parseImportance(arguments.importance));
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    const drive::Persona& persona = visit.client->persona();
    CENTIPEDE_CHECK(arguments.file.empty()
                        ? Status()
                        : startWatching(persona, {arguments.file, arguments.path, importance}));
    CENTIPEDE_TRY(const std::vector<drive::Watched> watched, watchedBy(persona));
    if (watched.empty()) {
        return fail(Fault::BadInput, "no folder is watched. Give one, and its path in the drive");
    }
    Json json{{"watched", Json::array()}, {"files", Json::array()}};
    for (const drive::Watched& each : watched) {
        json["watched"].push_back({{"folder", each.folder.native()}, {"path", each.path}});
        terminal.note(fmt::format("Watching {} for {}", printable(each.folder.native(), 2000),
                                  printable(each.path, drive::longestPath)));
    }
    std::vector<std::string> problems;
    for (bool again = true; again && !terminal.stop().stop_requested(); again = !arguments.once) {
        const Result<drive::Sweep> sweep =
            sweepWatched(*visit.client, arguments.once ? 0s : betweenSweeps, terminal.progress());
        CENTIPEDE_CHECK(sweep || !terminal.stop().stop_requested() ? sweep : drive::Sweep());
        for (const drive::PutOutcome& put : sweep.value_or(drive::Sweep()).put) {
            json["files"].push_back(putAsJson(put));
            terminal.note(describe(put));
        }
        const auto before = std::exchange(problems, sweep.value_or(drive::Sweep()).problems);
        for (const std::string& problem : problems) {
            if (!std::ranges::contains(before, problem)) {
                terminal.warn(problem);
            }
        }
        waitForStop(terminal.stop(), arguments.once ? 0s : betweenSweeps);
    }
    json["failed"] = problems;
    terminal.result(json, fmt::format("Put {}.\n", countOf(json["files"].size(), "file")));
    return problems.empty() ? Exit::Done : Exit::Findings;
}

Result<Exit> unwatchFolder(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    CENTIPEDE_CHECK(stopWatching(visit.client->persona(), arguments.file));
    const char* const text = "It is no longer watched. What was put stays in the drive.";
    terminal.result({{"text", text}}, std::string(text) + '\n');
    return Exit::Done;
}

Result<Exit> setScheme(const DriveArguments& arguments, Terminal& terminal) {
    DriveRequest request = drive::requestTo(DriveRequest::SET_SCHEME);
    CENTIPEDE_TRY(const proto::DedupScheme scheme, drive::parseScheme(arguments.scheme));
    request.set_scheme(scheme);
    CENTIPEDE_CHECK(checkHasCatalog(arguments));
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    CENTIPEDE_TRY(const proto::DriveReply reply, visit.client->ask(request));
    CENTIPEDE_TRY(const bool ready, drive::awaitScheme(*visit.client, schemePatience));
    terminal.result({{"dedup", drive::nameOf(scheme)}, {"ready", ready}},
                    reply.text() +
                        (ready ? "\n" : " Too few key nodes have answered to use it yet.\n"));
    return ready ? Exit::Done : Exit::Findings;
}

Result<Exit> showDrive(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    const drive::Persona& persona = visit.client->persona();
    CENTIPEDE_TRY(const proto::DriveReply reply,
                  visit.client->ask(drive::requestTo(DriveRequest::BOOK)));
    CENTIPEDE_TRY(const auto client,
                  SiteClient::make(persona.credentials, persona.coordinator, persona.standbys));
    CENTIPEDE_TRY(const proto::Answer answer, client->ask({}, terminal.stop()));
    const proto::DriveHealth& health = answer.overview().drive();
    const drive::Census census = drive::censusIn(answer.overview());
    const Fleet fleet = configOf(answer.overview()).fleet;
    const std::optional<double> radius = safeRadiusOf(census, fleet);
    const double lost = expectedLost(census, std::vector<double>(fleet.size()));
    Json users = Json::array();
    for (const proto::AddressBook::Person& person : reply.book().people()) {
        users.push_back(person.name());
    }
    terminal.result(
        {{"files", health.files()},
         {"put_bytes", health.put_bytes()},
         {"stored_bytes", health.stored_bytes()},
         {"saved_bytes", drive::savedBytes(health)},
         {"dedup", drive::nameOf(reply.scheme())},
         {"safe_radius_m", radius ? Json(*radius) : Json()},
         {"out_of_reach", static_cast<std::size_t>(lost)},
         {"users", users}},
        fmt::format("{}, with every version, of {}.\nDeduplication is {}, and has saved {}.\n{}\n",
                    countOf(static_cast<std::size_t>(health.files()), "file"),
                    formatBytes(static_cast<double>(health.put_bytes())),
                    drive::nameOf(reply.scheme()),
                    formatBytes(static_cast<double>(drive::savedBytes(health))),
                    lost > 0 ? fmt::format("Too few holders are in reach for {}.",
                                           countOf(static_cast<std::size_t>(lost), "stored file"))
                             : drive::describeDrive(answer.overview())));
    return lost > 0 ? Exit::Findings : Exit::Done;
}

} // namespace centipede::cli
