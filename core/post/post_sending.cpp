// The part of a Post that gets letters to their mailboxes.

#include "core/post/post.hpp"

#include "core/cabinet/mailbox.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

/// A mailbox may have been destroyed with it, or a bundle's life may have run out.
constexpr Duration postedAgainAfter = 12h;
constexpr Duration mailboxGrace = 1500ms;

} // namespace

Result<bool> Post::handOver(const proto::Peer& node, const std::string& id, const std::string& to,
                            const proto::Peer* mailbox, const Progress& progress) {
    const Result<std::string> bytes = box_.load(LetterBox::Slot::Post, id);
    const std::size_t pieces = bytes ? (bytes->size() + parcelBytes - 1) / parcelBytes : 0;
    for (std::size_t piece = 0; piece < pieces; ++piece) {
        CENTIPEDE_CHECK(progress.step("Sending", piece, pieces));
        proto::NodeRequest request;
        if (mailbox != nullptr) {
            *request.mutable_forward()->mutable_mailbox() = *mailbox;
        }
        proto::Parcel& parcel = mailbox != nullptr ? *request.mutable_forward()->mutable_parcel()
                                                   : *request.mutable_deposit();
        parcel.set_recipient(to);
        parcel.set_letter(parcelNameOf(id));
        parcel.set_piece(static_cast<std::uint32_t>(piece));
        parcel.set_pieces(static_cast<std::uint32_t>(pieces));
        parcel.set_data(bytes->substr(piece * parcelBytes, parcelBytes));
        CENTIPEDE_TRY(const auto taken, client_.gather({client_.call(node, request)}, 1, {}));
        if (taken.empty()) {
            return false;
        }
    }
    return pieces > 0;
}

/// One's own station first, since that is the one that was chosen for being near.
Result<std::optional<proto::Peer>> Post::nodeInReach() {
    CENTIPEDE_TRY(const Person* own, personNamed(client_.persona().name()));
    std::vector<proto::Peer> everyNode(book_.nodes().begin(), book_.nodes().end());
    proto::NodeRequest request;
    request.set_list_mail(true);
    for (std::vector<proto::Peer>& nodes : std::array{mailboxesOf(*own), std::move(everyNode)}) {
        std::vector<Pending> calls;
        for (proto::Peer& node : nodes) {
            node.set_away(node.away() && heardCoordinator_);
            calls.push_back(client_.call(node, request));
        }
        CENTIPEDE_TRY(const auto reached, client_.gather(calls, 1, {}));
        if (!reached.empty()) {
            return *std::ranges::find(nodes, reached.front()->node, &proto::Peer::id);
        }
    }
    return std::nullopt;
}

Status Post::dispatch(const std::string& id, const Progress& progress) {
    using Slot = LetterBox::Slot;
    proto::Posting posting;
    const std::string before = box_.load(Slot::Posting, id).value_or("");
    posting.ParseFromString(before);
    const WallTime now = client_.wallTime();
    const Result<const Person*> person = personNamed(posting.to());
    if (!person || now - fromMicros(posting.written()) > letterLife) {
        box_.remove(Slot::Post, id);
        return {};
    }
    const auto isDue = [now](std::int64_t last) {
        return now - fromMicros(last) >= postedAgainAfter;
    };
    const std::vector<proto::Peer> mailboxes = mailboxesOf(**person);
    const auto lacks = [&](const proto::Peer& mailbox) {
        const auto last = posting.deposited().find(mailbox.id());
        return last == posting.deposited().end() || isDue(last->second);
    };
    // A small question first finds those in reach all at once.
    proto::NodeRequest knock;
    knock.set_list_mail(true);
    std::vector<Pending> knocks;
    for (const proto::Peer& mailbox : mailboxes | std::views::filter(lacks)) {
        knocks.push_back(client_.call(mailbox, knock));
    }
    CENTIPEDE_TRY(const auto reached, client_.gather(knocks, 0, mailboxGrace));
    for (const Pending& each : reached) {
        const proto::Peer& mailbox = *std::ranges::find(mailboxes, each->node, &proto::Peer::id);
        CENTIPEDE_TRY(const bool taken, handOver(mailbox, id, posting.to(), nullptr, progress));
        if (taken) {
            (*posting.mutable_deposited())[mailbox.id()] = toMicros(now);
        }
    }
    const bool arrived = (*person)->stationed() ? !mailboxes.empty() && !lacks(mailboxes.front())
                                                : !std::ranges::all_of(mailboxes, lacks);
    posting.set_arrived(arrived);
    if (!arrived && !mailboxes.empty() && isDue(posting.carried())) {
        CENTIPEDE_TRY(const bool carried,
                      relay(id, posting.to(), mailboxes, (*person)->stationed(), progress));
        posting.set_carried(carried ? toMicros(now) : posting.carried());
    }
    if (posting.receipt() && (arrived || posting.carried() > 0)) {
        box_.remove(Slot::Posting, id);
        box_.remove(Slot::Post, id);
        return {};
    }
    return posting.SerializeAsString() == before
               ? Status()
               : box_.save(Slot::Posting, id, posting.SerializeAsString());
}

/// To their station, or else to the first of their mailboxes that the coordinator last had in
/// reach.
Result<bool> Post::relay(const std::string& id, const std::string& to,
                         const std::vector<proto::Peer>& mailboxes, bool stationed,
                         const Progress& progress) {
    const auto present = std::ranges::find_if(mailboxes, [this](const proto::Peer& each) {
        return !std::ranges::find(book_.nodes(), each.id(), &proto::Peer::id)->away();
    });
    const proto::Peer& mailbox =
        stationed || present == mailboxes.end() ? mailboxes.front() : *present;
    CENTIPEDE_TRY(const std::optional<proto::Peer> node, nodeInReach());
    return node ? handOver(*node, id, to, &mailbox, progress) : false;
}

void Post::flushNotes() {
    using Slot = LetterBox::Slot;
    for (const std::string& id : box_.idsIn(Slot::Note)) {
        proto::DriveRequest request = requestTo(proto::DriveRequest::NOTE);
        request.mutable_note()->ParseFromString(box_.load(Slot::Note, id).value_or(""));
        if (!heardCoordinator_ || !client_.ask(request)) {
            return;
        }
        box_.remove(Slot::Note, id);
    }
}

} // namespace centipede::drive
