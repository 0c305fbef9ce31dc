#include "core/cabinet/mailbox.hpp"

#include "core/base/ids.hpp"
#include "core/base/text.hpp"
#include "core/crypto/primitives.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

/// So that small ones cannot use up the memory.
constexpr std::size_t leastParcelRoom = 8 * kibibyte;
constexpr int mostLettersListed = 500;

/// A key's lines. Each giver's copy is apart, so that none can spoil another's.
enum KeyLine : std::uint8_t { Recipient, Giver, Letter, Pieces, Piece, Day, KeyLines };

std::string letterKey(const std::string& recipient, const std::string& giver,
                      const proto::Parcel& parcel) {
    return fmt::format("{}\n{}\n{}\n{}\n", recipient, giver, toBase64(parcel.letter()),
                       parcel.pieces());
}

std::vector<std::string_view> linesOf(const std::string& key) {
    std::vector<std::string_view> lines = split(key, "\n");
    lines.resize(KeyLines);
    return lines;
}

std::int64_t dayOf(WallTime time) {
    return time.time_since_epoch() / std::chrono::days(1);
}

} // namespace

Status Mailbox::deposit(const std::string& giver, const proto::Parcel& parcel,
                        std::uint64_t roomBytes, WallTime now) {
    const std::string& recipient = parcel.recipient();
    if (recipient.empty() || recipient.size() > CameraId::maxBytes ||
        hasControlCharacters(recipient) || parcel.letter().size() != sizeof(RunId) ||
        parcel.piece() >= parcel.pieces() || parcel.pieces() > mostPieces ||
        parcel.data().size() > parcelBytes) {
        return fail(Fault::BadInput, "the parcel is malformed");
    }
    const std::string key =
        fmt::format("{}{}\n", letterKey(recipient, giver, parcel), parcel.piece());
    if (!mail_.list(key, 1).empty()) {
        return {};
    }
    std::uint64_t all = parcel.data().size();
    std::uint64_t own = all;
    for (const auto& [other, bytes] : mail_.list("")) {
        all += std::max(bytes, leastParcelRoom);
        own += linesOf(other)[Giver] == giver ? std::max(bytes, leastParcelRoom) : 0;
    }
    if (all > roomBytes || own > roomBytes / 2) {
        return fail(Fault::Refused, "its mailbox is full");
    }
    return mail_.put(key + std::to_string(dayOf(now)), parcel.data());
}

proto::NodeReply Mailbox::list(const std::string& recipient) const {
    proto::NodeReply reply;
    std::map<std::string, std::uint32_t> counts;
    for (const std::string& key : mail_.list(recipient + '\n') | std::views::keys) {
        const std::vector<std::string_view> lines = linesOf(key);
        proto::Parcel letter;
        letter.set_giver(std::string(lines[Giver]));
        letter.set_letter(fromBase64(lines[Letter]).value_or(""));
        letter.set_pieces(static_cast<std::uint32_t>(parseInteger(lines[Pieces]).value_or(0)));
        if (++counts[letterKey(recipient, letter.giver(), letter)] == letter.pieces() &&
            reply.parcels_size() < mostLettersListed) {
            *reply.add_parcels() = std::move(letter);
        }
    }
    return reply;
}

Result<proto::NodeReply> Mailbox::collect(const std::string& recipient,
                                          const proto::Parcel& wanted) {
    const auto found = mail_.list(
        fmt::format("{}{}\n", letterKey(recipient, wanted.giver(), wanted), wanted.piece()), 1);
    proto::NodeReply reply;
    CENTIPEDE_TRY(*reply.add_parcels()->mutable_data(),
                  mail_.get(found.empty() ? "" : found.front().first));
    return reply;
}

Status Mailbox::discard(const std::string& recipient, const proto::Parcel& letter) {
    for (const auto& [key, bytes] : mail_.list(letterKey(recipient, letter.giver(), letter))) {
        CENTIPEDE_CHECK(mail_.erase(key));
    }
    return {};
}

bool Mailbox::expire(WallTime now) {
    bool dropped = false;
    for (const std::string& key : mail_.list("") | std::views::keys) {
        if (parseInteger(linesOf(key)[Day]).value_or(0) + letterLife.count() < dayOf(now)) {
            dropped = mail_.erase(key) || dropped;
        }
    }
    return dropped;
}

} // namespace centipede::drive
