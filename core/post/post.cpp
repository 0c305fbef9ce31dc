// The part of a Post that writes letters, and knows whom they can go to.

#include "core/post/post.hpp"

#include "core/crypto/primitives.hpp"
#include "core/drive/local_files.hpp"
#include "core/drive/paths.hpp"

namespace centipede::drive {
namespace {

using Slot = LetterBox::Slot;

Result<std::string> readAttachment(const Path& file) {
    CENTIPEDE_TRY(const SourceFile source, SourceFile::open(file));
    if (source.size() > mostAttachedBytes) {
        return fail(Fault::BadInput,
                    "a message takes a file of up to {}, and {} has {}. Put it in the drive, and "
                    "give them access",
                    formatBytes(mostAttachedBytes), file.native(),
                    formatBytes(static_cast<double>(source.size())));
    }
    CENTIPEDE_CHECK(pathIn("/", file.filename().native()));
    Bytes bytes(static_cast<std::size_t>(source.size()));
    CENTIPEDE_CHECK(source.read(0, bytes));
    CENTIPEDE_CHECK(source.checkUnchanged());
    return toString(bytes);
}

} // namespace

std::string Post::parcelNameOf(const std::string& id) {
    return toString(sha256({asBytes(id)})).substr(0, sizeof(RunId));
}

Status Post::refreshBook() {
    const Path kept = box_.folder() / "address.book";
    const std::string before = readFile(kept, 16 * mebibyte).value_or("");
    const Result<proto::DriveReply> reply = client_.ask(requestTo(proto::DriveRequest::BOOK));
    heardCoordinator_ = reply.has_value();
    if (!reply && (reply.error().fault != Fault::Unavailable || before.empty() ||
                   !book_.ParseFromString(before))) {
        return std::unexpected(reply.error());
    }
    if (reply) {
        book_ = reply->book();
        CENTIPEDE_CHECK(makeFolders(box_.folder()));
    }
    const std::string now = book_.SerializeAsString();
    return now == before ? Status() : replaceFile(kept, now);
}

Result<proto::AddressBook> Post::addressBook() {
    client_.begin();
    return refreshBook().transform([this] { return book_; });
}

Result<const Post::Person*> Post::personNamed(const std::string& name) const {
    const auto person = std::ranges::find(book_.people(), name, &Person::name);
    if (person == book_.people().end()) {
        return fail(Fault::BadInput, "the site has no user {}", quote(name));
    }
    return &*person;
}

std::vector<proto::Peer> Post::mailboxesOf(const Person& person) const {
    std::vector<proto::Peer> nodes;
    for (const std::uint32_t at : person.mailboxes()) {
        if (std::cmp_less(at, book_.nodes_size())) {
            proto::Peer& node = nodes.emplace_back(book_.nodes(static_cast<int>(at)));
            node.set_away(node.away() && heardCoordinator_);
        }
    }
    return nodes;
}

Status Post::write(proto::Letter letter, std::string file) {
    const std::string id = toHex(asBytes(letter.id()));
    const Persona& own = client_.persona();
    const auto sealFor = [&](const std::string& name, std::string attached) {
        return personNamed(name).and_then([&](const Person* person) {
            return sealLetter(letter, std::move(attached), own.credentials,
                              toArray<PublicKey>(person->reading_key()).value_or(PublicKey()),
                              client_.random());
        });
    };
    CENTIPEDE_TRY(const proto::SealedLetter sealed, sealFor(letter.to(), std::move(file)));
    CENTIPEDE_CHECK(box_.save(Slot::Post, id, sealed.SerializeAsString()));
    proto::Posting posting;
    posting.set_to(letter.to());
    posting.set_receipt(letter.kind() != proto::Letter::MESSAGE);
    posting.set_written(letter.time());
    if (!posting.receipt()) {
        CENTIPEDE_TRY(const proto::SealedLetter copy, sealFor(own.name(), {}));
        CENTIPEDE_CHECK(box_.save(Slot::Out, id, copy.letter()));
    }
    return box_.save(Slot::Posting, id, posting.SerializeAsString());
}

Status Post::writeReceipt(proto::Letter::Kind kind, const std::string& to,
                          const std::string& about) {
    proto::Letter receipt;
    receipt.set_id(toString(client_.random().draw<RunId>()));
    receipt.set_kind(kind);
    receipt.set_to(to);
    receipt.set_time(toMicros(client_.wallTime()));
    receipt.set_about(about);
    // Someone who has left the site is owed none.
    return personNamed(to) ? write(std::move(receipt), {}) : Status();
}

Status Post::noteForAudit(const std::string& id, const proto::Letter& letter, bool sent,
                          const std::string& other) {
    proto::PostNote note;
    note.set_sent(sent);
    note.set_other(other);
    note.set_time(toMicros(client_.wallTime()));
    if (!letter.file_name().empty()) {
        note.set_file_bytes(letter.file_bytes());
    }
    return box_.save(Slot::Note, id + (sent ? "-sent" : "-got"), note.SerializeAsString());
}

Result<Message> Post::send(const std::string& to, const std::string& text, const Path& file,
                           const Progress& progress) {
    if (text.size() > longestMessage || findInvalidUtf8(text) ||
        (trim(text).empty() && file.empty())) {
        return fail(Fault::BadInput, "a message needs a file, or text in UTF-8 of up to {} bytes",
                    formatCount(longestMessage));
    }
    CENTIPEDE_TRY(std::string attached, file.empty() ? std::string() : readAttachment(file));
    client_.begin(progress.stop);
    CENTIPEDE_CHECK(refreshBook());
    proto::Letter letter;
    letter.set_id(toString(client_.random().draw<RunId>()));
    letter.set_to(to);
    letter.set_time(toMicros(client_.wallTime()));
    letter.set_text(text);
    letter.set_file_name(file.filename());
    letter.set_file_bytes(attached.size());
    const std::string id = toHex(asBytes(letter.id()));
    CENTIPEDE_CHECK(write(letter, std::move(attached)));
    CENTIPEDE_CHECK(noteForAudit(id, letter, true, to));
    CENTIPEDE_CHECK(dispatch(id, progress));
    flushNotes();
    return Message{id,
                   false,
                   to,
                   fromMicros(letter.time()),
                   text,
                   letter.file_name(),
                   letter.file_bytes(),
                   box_.progressOf(id)};
}

Status Post::markRead(const Message& message) {
    if (!message.incoming || box_.has(Slot::Read, message.id)) {
        return {};
    }
    CENTIPEDE_CHECK(book_.people().empty() ? addressBook().transform([](const auto&) {})
                                           : Status());
    if (const Result<OpenedLetter> opened = box_.open(Slot::In, message.id)) {
        CENTIPEDE_CHECK(writeReceipt(proto::Letter::READ, opened->from, opened->letter.id()));
    }
    return box_.save(Slot::Read, message.id, {});
}

Result<Post::Round> Post::exchange(const Progress& progress) {
    if (!client_.persona().key) {
        return fail(Fault::BadInput, "reading messages takes your passphrase");
    }
    client_.begin(progress.stop);
    CENTIPEDE_CHECK(refreshBook());
    Round round;
    CENTIPEDE_CHECK(collect(round, progress));
    for (const std::string& id : box_.idsIn(Slot::Posting)) {
        CENTIPEDE_CHECK(dispatch(id, progress));
    }
    flushNotes();
    return round;
}

} // namespace centipede::drive
