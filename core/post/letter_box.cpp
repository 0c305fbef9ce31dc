#include "core/post/letter_box.hpp"

#include "core/base/text.hpp"
#include "core/drive/local_files.hpp"

namespace centipede::drive {
namespace {

constexpr auto slotSuffixes = std::to_array<std::string_view>(
    {".in", ".file", ".read", ".deleted", ".out", ".post", ".posting", ".note"});
constexpr std::size_t shortestId = 4;

Message messageOf(const OpenedLetter& opened, bool incoming) {
    const proto::Letter& letter = opened.letter;
    return {.id = toHex(asBytes(letter.id())),
            .incoming = incoming,
            .other = incoming ? opened.from : letter.to(),
            .time = fromMicros(letter.time()),
            .text = letter.text(),
            .fileName = letter.file_name(),
            .fileBytes = letter.file_bytes()};
}

} // namespace

std::string_view stateOf(const Message& message) {
    constexpr auto names = std::to_array<std::string_view>(
        {"waiting", "carried", "posted", "expired", "delivered", "read"});
    return message.incoming && message.state != Message::State::Read
               ? "unread"
               : names.at(std::to_underlying(message.state));
}

std::string_view explain(const Message& message) {
    constexpr auto sentences = std::to_array<std::string_view>(
        {"No node has taken it yet. It goes when you next collect your messages with one in reach.",
         "They are out of reach, so relays are carrying it.", "It is in their mailbox.",
         "No receipt came in time, and it is no longer sent.", "It has reached their computer.",
         "They have read it."});
    return sentences.at(std::to_underlying(message.state));
}

Path LetterBox::fileOf(Slot slot, const std::string& id) const {
    return folder() / (id + std::string(slotSuffixes.at(std::to_underlying(slot))));
}

std::vector<std::string> LetterBox::idsIn(Slot slot) const {
    std::vector<std::string> ids;
    std::error_code ignored;
    for (const auto& file : std::filesystem::directory_iterator(folder(), ignored)) {
        if (file.path().extension() == slotSuffixes.at(std::to_underlying(slot))) {
            ids.push_back(file.path().stem());
        }
    }
    std::ranges::sort(ids);
    return ids;
}

bool LetterBox::has(Slot slot, const std::string& id) const {
    return pathExists(fileOf(slot, id));
}

Result<std::string> LetterBox::load(Slot slot, const std::string& id) const {
    return readFile(fileOf(slot, id), 2 * mostAttachedBytes);
}

Status LetterBox::save(Slot slot, const std::string& id, std::string_view bytes) const {
    CENTIPEDE_CHECK(makeFolders(folder()));
    return replaceFile(fileOf(slot, id), bytes);
}

void LetterBox::remove(Slot slot, const std::string& id) const {
    std::error_code ignored;
    std::filesystem::remove(fileOf(slot, id), ignored);
}

Result<OpenedLetter> LetterBox::open(Slot slot, const std::string& id) const {
    proto::SealedLetter sealed;
    CENTIPEDE_TRY(*sealed.mutable_letter(), load(slot, id));
    return openLetter(sealed, *persona_.key, persona_.credentials.authority);
}

Message::State LetterBox::progressOf(const std::string& id) const {
    proto::Posting posting;
    posting.ParseFromString(load(Slot::Posting, id).value_or(""));
    return !has(Slot::Post, id)    ? Message::State::Expired
           : posting.arrived()     ? Message::State::Posted
           : posting.carried() > 0 ? Message::State::Carried
                                   : Message::State::Waiting;
}

Result<std::vector<Message>> LetterBox::messages() const {
    if (!persona_.key) {
        return fail(Fault::BadInput, "reading messages takes your passphrase");
    }
    std::vector<Message> all;
    // By the letter that they are about, and who gave them.
    std::map<std::pair<std::string, std::string>, Message::State> receipts;
    for (const std::string& id : idsIn(Slot::In)) {
        const Result<OpenedLetter> opened = open(Slot::In, id);
        if (!opened) {
            all.push_back({id, true, "?", {}, "This is damaged: " + opened.error().message});
        } else if (opened->letter.kind() == proto::Letter::MESSAGE) {
            all.push_back(messageOf(*opened, true));
            all.back().state =
                has(Slot::Read, id) ? Message::State::Read : Message::State::Delivered;
        } else {
            Message::State& state =
                receipts[{toHex(asBytes(opened->letter.about())), opened->from}];
            state = std::max(state, opened->letter.kind() == proto::Letter::READ
                                        ? Message::State::Read
                                        : Message::State::Delivered);
        }
    }
    for (const std::string& id : idsIn(Slot::Out)) {
        if (const Result<OpenedLetter> opened = open(Slot::Out, id)) {
            Message& message = all.emplace_back(messageOf(*opened, false));
            message.state = std::max(progressOf(id), receipts[{id, message.other}]);
        }
    }
    std::ranges::stable_sort(all, std::greater(), &Message::time);
    return all;
}

Result<Message> LetterBox::find(std::string_view id) const {
    CENTIPEDE_TRY(std::vector<Message> all, messages());
    std::erase_if(all, [id](const Message& each) { return !each.id.starts_with(id); });
    if (id.size() < shortestId || all.empty() || all.front().id != all.back().id) {
        return fail(Fault::BadInput, "{} is not the id of one message, or the start of that",
                    quote(id));
    }
    return std::move(all.front());
}

Status LetterBox::saveAttachment(const Message& message, const Path& output) const {
    if (!message.incoming || message.fileName.empty()) {
        return fail(Fault::BadInput, "{}",
                    message.fileName.empty() ? "that message has no file"
                                             : "a sender keeps no copy of a message's file");
    }
    CENTIPEDE_TRY(const OpenedLetter opened, open(Slot::In, message.id));
    proto::SealedLetter sealed;
    CENTIPEDE_TRY(*sealed.mutable_file(), load(Slot::File, message.id));
    CENTIPEDE_TRY(const std::string file, openAttachment(sealed, opened.letter, *persona_.key));
    std::error_code ignored;
    const bool named = !std::filesystem::is_directory(output, ignored);
    const Path path = named ? output : output / message.fileName;
    if (!named && (pathExists(path) || message.fileName.starts_with('.'))) {
        return fail(
            Fault::BadInput,
            "the sender's name for the file, {}, is taken or hidden. Give it one of your own",
            quote(message.fileName));
    }
    CENTIPEDE_TRY(const auto target, TargetFile::create(path));
    CENTIPEDE_CHECK(target->write(asBytes(file)));
    return target->finish();
}

Status LetterBox::erase(const Message& message) const {
    CENTIPEDE_CHECK(message.incoming ? save(Slot::Deleted, message.id, {}) : Status());
    for (const Slot slot : message.incoming ? std::array{Slot::In, Slot::File, Slot::Read}
                                            : std::array{Slot::Posting, Slot::Post, Slot::Out}) {
        remove(slot, message.id);
    }
    return {};
}

} // namespace centipede::drive
