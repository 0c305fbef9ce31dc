// The part of a Post that empties a person's mailboxes.

#include "core/post/post.hpp"

#include "core/cabinet/mailbox.hpp"

namespace centipede::drive {
namespace {

constexpr Duration collectingGrace = 1s;

} // namespace

Result<std::string> Post::fetch(const proto::Peer& mailbox, proto::Parcel letter,
                                const Progress& progress) {
    std::string bytes;
    const std::uint32_t pieces = std::min(letter.pieces(), mostPieces);
    for (std::uint32_t piece = 0; piece < pieces; ++piece) {
        CENTIPEDE_CHECK(progress.step("Collecting", piece, pieces));
        letter.set_piece(piece);
        proto::NodeRequest request;
        *request.mutable_collect() = letter;
        const Pending call = client_.call(mailbox, request);
        CENTIPEDE_CHECK(client_.gather({call}, 1, {}));
        if (!call->isGood() || (*call->reply)->parcels().empty()) {
            return fail(Fault::Unavailable, "it did not give all of a letter");
        }
        bytes += (*call->reply)->parcels(0).data().substr(0, parcelBytes);
    }
    return bytes;
}

Result<bool> Post::takeIn(const std::string& name, const std::string& bytes, Round& round) {
    using Slot = LetterBox::Slot;
    const Persona& own = client_.persona();
    proto::SealedLetter sealed;
    sealed.ParseFromString(bytes);
    const Result<OpenedLetter> opened = openLetter(sealed, *own.key, own.credentials.authority);
    if (!opened || opened->letter.to() != own.name() ||
        !openAttachment(sealed, opened->letter, *own.key)) {
        return false;
    }
    const proto::Letter& letter = opened->letter;
    const std::string id = toHex(asBytes(letter.id()));
    if (parcelNameOf(id) != name) {
        return false;
    }
    const bool fresh = !box_.has(Slot::In, id) && !box_.has(Slot::Deleted, id);
    if (letter.kind() == proto::Letter::MESSAGE) {
        CENTIPEDE_CHECK(fresh && !letter.file_name().empty()
                            ? box_.save(Slot::File, id, sealed.file())
                            : Status());
        CENTIPEDE_CHECK(fresh ? noteForAudit(id, letter, false, opened->from) : Status());
        round.arrived += fresh ? 1U : 0U;
    }
    CENTIPEDE_CHECK(fresh ? box_.save(Slot::In, id, sealed.letter()) : Status());
    if (letter.kind() == proto::Letter::MESSAGE) {
        // Again for one that comes again, since that is what its sender does without a receipt.
        CENTIPEDE_CHECK(
            writeReceipt(box_.has(Slot::Read, id) ? proto::Letter::READ : proto::Letter::DELIVERED,
                         opened->from, letter.id()));
        return true;
    }
    proto::Posting posting;
    const std::string about = toHex(asBytes(letter.about().substr(0, sizeof(RunId))));
    if (posting.ParseFromString(box_.load(Slot::Posting, about).value_or("")) &&
        posting.to() == opened->from) {
        box_.remove(Slot::Posting, about);
        box_.remove(Slot::Post, about);
    }
    return true;
}

Status Post::collect(Round& round, const Progress& progress) {
    CENTIPEDE_TRY(const Person* own, personNamed(client_.persona().name()));
    const std::vector<proto::Peer> mailboxes = mailboxesOf(*own);
    proto::NodeRequest listing;
    listing.set_list_mail(true);
    std::vector<Pending> calls;
    for (const proto::Peer& mailbox : mailboxes) {
        calls.push_back(client_.call(mailbox, listing));
    }
    CENTIPEDE_TRY(const auto reached, client_.gather(calls, 1, collectingGrace));
    round.problem =
        reached.empty() ? "none of your mailboxes is in reach" + failureAmong(calls) : "";
    std::set<std::string> taken;
    std::vector<Pending> discards;
    for (const Pending& call : reached) {
        const proto::Peer& mailbox = *std::ranges::find(mailboxes, call->node, &proto::Peer::id);
        for (const proto::Parcel& letter : (*call->reply)->parcels()) {
            if (!taken.contains(letter.letter())) {
                const Result<std::string> bytes = fetch(mailbox, letter, progress);
                if (!bytes) {
                    CENTIPEDE_CHECK(bytes.error().fault == Fault::Cancelled ? bytes : "");
                    break;
                }
                CENTIPEDE_TRY(const bool sound, takeIn(letter.letter(), *bytes, round));
                if (sound) {
                    taken.insert(letter.letter());
                }
            }
            proto::NodeRequest request;
            *request.mutable_discard() = letter;
            discards.push_back(client_.call(mailbox, request));
            if (discards.size() % 64 == 0) {
                CENTIPEDE_CHECK(client_.gather(discards, discards.size(), {}));
            }
        }
    }
    CENTIPEDE_CHECK(client_.gather(discards, discards.size(), {}));
    return {};
}

} // namespace centipede::drive
