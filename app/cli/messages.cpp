#include "app/cli/drive.hpp"

#include "core/base/time_text.hpp"
#include "core/post/post.hpp"

#include <nlohmann/json.hpp>

#include <ranges>

namespace centipede::cli {
namespace {

constexpr std::size_t idShown = 8;

Json messageAsJson(const drive::Message& message) {
    return {{"id", message.id},
            {message.incoming ? "from" : "to", message.other},
            {"time", formatTime(message.time)},
            {"state", stateOf(message)},
            {"text", message.text},
            {"file", message.fileName.empty() ? Json() : Json(message.fileName)},
            {"file_bytes", message.fileBytes}};
}

std::string headOf(const drive::Message& message) {
    return fmt::format("{}  {}Z  {:<9}  {} {}{}", message.id.substr(0, idShown),
                       formatTime(message.time).substr(0, 19), stateOf(message),
                       message.incoming ? "from" : "to", printable(message.other),
                       message.fileName.empty()
                           ? ""
                           : fmt::format(", with {} ({})", printable(message.fileName),
                                         formatBytes(static_cast<double>(message.fileBytes))));
}

/// What is here can be read even if nothing more can be fetched.
Result<bool> exchangeOrWarn(drive::Post& post, Terminal& terminal) {
    const Result<drive::Post::Round> round = post.exchange(terminal.progress());
    CENTIPEDE_CHECK(round || round.error().fault != Fault::Unavailable ? round
                                                                       : drive::Post::Round());
    const std::string problem = round ? round->problem : round.error().message;
    if (!problem.empty()) {
        terminal.warn(problem);
    }
    return problem.empty();
}

} // namespace

Result<Exit> sendMessage(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    CENTIPEDE_TRY(const drive::Message sent, drive::Post(*visit.client)
                                                 .send(arguments.subject, arguments.text,
                                                       arguments.file, terminal.progress()));
    terminal.result(messageAsJson(sent),
                    fmt::format("Message {}. {}\n", sent.id.substr(0, idShown), explain(sent)));
    return sent.state == drive::Message::State::Waiting ? Exit::Findings : Exit::Done;
}

Result<Exit> listMessages(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, true, terminal));
    drive::Post post(*visit.client);
    CENTIPEDE_TRY(const bool whole, exchangeOrWarn(post, terminal));
    CENTIPEDE_TRY(const std::vector<drive::Message> messages, post.box().messages());
    Json json{{"inbox", Json::array()}, {"sent", Json::array()}};
    std::string text;
    for (const drive::Message& message : messages) {
        json[message.incoming ? "inbox" : "sent"].push_back(messageAsJson(message));
        text += fmt::format("{}: {}\n", headOf(message),
                            printable(message.text.substr(0, message.text.find('\n')), 60));
    }
    terminal.result(json, text.empty() ? "There are no messages.\n" : text);
    return whole ? Exit::Done : Exit::Findings;
}

Result<Exit> readMessage(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, true, terminal));
    drive::Post post(*visit.client);
    CENTIPEDE_CHECK(post.box().find(arguments.subject) ? true : exchangeOrWarn(post, terminal));
    CENTIPEDE_TRY(drive::Message message, post.box().find(arguments.subject));
    CENTIPEDE_CHECK(
        arguments.output.empty() ? Status() : post.box().saveAttachment(message, arguments.output));
    CENTIPEDE_CHECK(post.markRead(message));
    CENTIPEDE_CHECK(exchangeOrWarn(post, terminal));
    CENTIPEDE_TRY(message, post.box().find(message.id));
    std::string text = headOf(message) + "\n\n";
    for (const auto line : std::views::split(message.text, '\n')) {
        text += printable(std::string_view(line), drive::longestMessage) + '\n';
    }
    terminal.result(messageAsJson(message), text);
    return Exit::Done;
}

Result<Exit> deleteMessage(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, true, terminal));
    const drive::LetterBox box(visit.client->persona());
    CENTIPEDE_TRY(const drive::Message message, box.find(arguments.subject));
    CENTIPEDE_CHECK(box.erase(message));
    terminal.result({{"id", message.id}}, "It is deleted from this computer.\n");
    return Exit::Done;
}

Result<Exit> setStation(const DriveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_CHECK(checkHasCatalog(arguments));
    CENTIPEDE_TRY(const Visit visit, Visit::begin(arguments, false, terminal));
    CENTIPEDE_TRY(
        const proto::DriveReply reply,
        visit.client->ask(drive::requestTo(proto::DriveRequest::SET_STATION, arguments.subject)));
    CENTIPEDE_CHECK(drive::Post(*visit.client).addressBook());
    terminal.result({{"text", reply.text()}}, printable(reply.text(), 2000) + '\n');
    return Exit::Done;
}

} // namespace centipede::cli
