// The commands that a live site's coordinator carries out.

#include "app/cli/live.hpp"

#include "app/cli/drive.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/live/wording.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

using Verb = proto::Command;

Result<Exit> inviteWith(const LiveArguments& arguments, proto::Command command,
                        Terminal& terminal) {
    command.set_valid_seconds(static_cast<std::uint64_t>(std::ceil(arguments.validHours * 3600)));
    CENTIPEDE_TRY(const proto::Answer answer, askSite(arguments, command, terminal));
    const bool node = command.verb() != Verb::INVITE_USER;
    CENTIPEDE_TRY(const Token token,
                  LiveFolder(arguments.site)
                      .tokenFor(answer.secret(), node
                                                     ? std::optional<std::size_t>(command.streams())
                                                     : std::nullopt));
    terminal.result(
        {{"token", formatToken(token)}, {"command", lineToRun(token)}, {"text", answer.text()}},
        fmt::format("{}\nRun this on {}:\n\n{}\n", printable(answer.text(), 2000),
                    node ? "the device" : "their computer", lineToRun(token)));
    return Exit::Done;
}

Result<proto::Command> commandAt(Verb::Verb verb, const LiveArguments& arguments) {
    CENTIPEDE_TRY(const GeoPoint position, parsePosition(arguments.at));
    proto::Command command = commandTo(verb, arguments.subject);
    command.mutable_facts()->set_lat(position.lat);
    command.mutable_facts()->set_lon(position.lon);
    return command;
}

Result<Exit> inviteAt(Verb::Verb verb, const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(proto::Command command, commandAt(verb, arguments));
    command.mutable_facts()->set_name(arguments.name);
    command.set_streams(verb == Verb::INVITE_NODE ? arguments.streams : 0);
    return inviteWith(arguments, std::move(command), terminal);
}

} // namespace

Result<proto::Answer> askSite(const LiveArguments& arguments, const proto::Command& command,
                              const Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(const auto client, folder.connect(terminal.stop()));
    CENTIPEDE_TRY(proto::Answer answer,
                  client->ask(command, terminal.stop()).transform_error([](Error why) {
                      why.message += why.fault == Fault::Unavailable
                                         ? ". It runs in the console, or with centipede site serve"
                                         : "";
                      return why;
                  }));
    folder.noteAddresses(answer.overview());
    return answer;
}

Result<Exit> tellSite(const LiveArguments& arguments, const proto::Command& command,
                      Terminal& terminal) {
    const bool emulated = (command.verb() == Verb::PROTECT || command.verb() == Verb::LOCK ||
                           command.verb() == Verb::UNLOCK) &&
                          pathExists(Path(arguments.site) / "site.json");
    CENTIPEDE_TRY(const proto::Answer answer, emulated
                                                  ? askStoppedSite(arguments, command, terminal)
                                                  : askSite(arguments, command, terminal));
    Json json{{"text", answer.text()}};
    if (command.verb() == Verb::LOCK) {
        json["id"] = answer.overview().charter().last_lock();
    }
    terminal.result(json, printable(answer.text(), 2000) + '\n');
    return Exit::Done;
}

Result<Exit> changeSettings(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(proto::Answer answer, askSite(arguments, {}, terminal));
    proto::Command command;
    *command.mutable_policy() = answer.overview().charter().policy();
    for (const auto& [name, text] : arguments.settings) {
        CENTIPEDE_CHECK(text ? editSetting(command, name, *text) : Status());
    }
    CENTIPEDE_TRY(answer, askSite(arguments, command, terminal));
    Json json;
    std::string text;
    for (const auto& [name, value] : settingsOf(answer.overview())) {
        json[name] = value;
        text += fmt::format("{:17}{}\n", name, printable(value, 2000));
    }
    terminal.result(json, text);
    return Exit::Done;
}

Result<Exit> addCamera(const LiveArguments& arguments, Terminal& terminal) {
    return inviteAt(Verb::INVITE_NODE, arguments, terminal);
}

Result<Exit> addArchive(const LiveArguments& arguments, Terminal& terminal) {
    return inviteAt(Verb::INVITE_ARCHIVE, arguments, terminal);
}

Result<Exit> addCarrier(const LiveArguments& arguments, Terminal& terminal) {
    return inviteAt(Verb::INVITE_CARRIER, arguments, terminal);
}

Result<Exit> protectCamera(const LiveArguments& arguments, Terminal& terminal) {
    if (!arguments.priority && !arguments.code) {
        return fail(Fault::BadInput, "give --priority, --code or both");
    }
    CENTIPEDE_TRY(const proto::Command command,
                  commandToProtect(arguments.subject, arguments.priority, arguments.code));
    return tellSite(arguments, command, terminal);
}

Result<Exit> moveCamera(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::Command command, commandAt(Verb::MOVE, arguments));
    return tellSite(arguments, command, terminal);
}

Result<Exit> retireCamera(const LiveArguments& arguments, Terminal& terminal) {
    return tellSite(arguments, commandTo(Verb::RETIRE, arguments.subject), terminal);
}

Result<Exit> revokeCamera(const LiveArguments& arguments, Terminal& terminal) {
    return tellSite(arguments, commandTo(Verb::REVOKE, arguments.subject), terminal);
}

Result<Exit> addUser(const LiveArguments& arguments, Terminal& terminal) {
    if (SiteFolder(arguments.site).holdsSite()) {
        if (arguments.role || arguments.reader) {
            terminal.warn("an emulated site's users have only the drive and messages");
        }
        return addEmulatedUser(arguments.site, arguments.subject, terminal);
    }
    proto::Command command = commandTo(Verb::INVITE_USER, arguments.subject);
    CENTIPEDE_TRY(const proto::Rank rank, parseRank(arguments.role.value_or("viewer")));
    command.set_rank(rank);
    command.set_reader(arguments.reader.value_or(false));
    return inviteWith(arguments, std::move(command), terminal);
}

Result<Exit> changeUser(const LiveArguments& arguments, Terminal& terminal) {
    if (arguments.role.has_value() == arguments.reader.has_value()) {
        return fail(Fault::BadInput, "give one of --role, --reader and --no-reader");
    }
    proto::Command command =
        commandTo(arguments.role ? Verb::SET_RANK : Verb::SET_READER, arguments.subject);
    CENTIPEDE_TRY(const proto::Rank rank, parseRank(arguments.role.value_or("viewer")));
    command.set_rank(rank);
    command.set_reader(arguments.reader.value_or(false));
    return tellSite(arguments, command, terminal);
}

Result<Exit> removeUser(const LiveArguments& arguments, Terminal& terminal) {
    return tellSite(arguments, commandTo(Verb::REMOVE_USER, arguments.subject), terminal);
}

Result<Exit> addLock(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const WallTime from, parseTime(arguments.from));
    CENTIPEDE_TRY(const WallTime to, parseTime(arguments.to));
    proto::Command command = commandTo(Verb::LOCK);
    proto::Lock& lock = *command.mutable_lock();
    lock.mutable_cameras()->Assign(arguments.cameras.begin(), arguments.cameras.end());
    lock.set_from(toMicros(from));
    lock.set_to(toMicros(to));
    lock.set_reason(arguments.reason);
    return tellSite(arguments, command, terminal);
}

Result<Exit> releaseLock(const LiveArguments& arguments, Terminal& terminal) {
    proto::Command command = commandTo(Verb::UNLOCK);
    command.set_id(arguments.id);
    return tellSite(arguments, command, terminal);
}

Result<Exit> acknowledgeAlert(const LiveArguments& arguments, Terminal& terminal) {
    proto::Command command = commandTo(Verb::ACKNOWLEDGE);
    command.set_id(arguments.id);
    return tellSite(arguments, command, terminal);
}

} // namespace centipede::cli
