#include "core/coordinator/filing/filing_desk.hpp"

#include "core/base/time_text.hpp"
#include "core/coordinator/filing/clerk.hpp"
#include "core/coordinator/filing/drawer_keeper.hpp"
#include "core/coordinator/filing/key_circle.hpp"
#include "core/coordinator/filing/placing.hpp"
#include "core/coordinator/registrar.hpp"
#include "core/drive/paths.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

using proto::DriveReply;
using proto::DriveRequest;

const char* const stationPrefix = "drive/station/";
constexpr std::size_t mailboxesEach = 3;
constexpr std::size_t mostChallengesOpen = 64;
constexpr Duration longestArrival = 24h;

class OpenDesk final : public FilingDesk {
public:
    OpenDesk(Roster& roster, Transport& transport)
        : roster_(roster), lines_(roster.strand, transport) {}

    Status load() {
        CENTIPEDE_TRY(stations_, roster_.catalog.list(stationPrefix));
        return ledger_.load().and_then([this] { return circle_.load(); });
    }

    void review() override {
        reconciler_.review();
        keeper_.review(!circle_.ring().empty() || !ledger_.dockets().drawers().empty());
        circle_.review();
        std::vector<proto::Docket> stale;
        for (const DocketId& id : ledger_.arriving()) {
            const Docket& content = *ledger_.dockets().find(id);
            if (roster_.strand.wallTime() - fromMicros(content.content().began()) >
                    longestArrival &&
                roster_.uptime() > longestArrival / 24) {
                stale.push_back(erased(content));
            }
        }
        std::ignore = ledger_.issue(stale);
    }

    void note(std::size_t node, const std::string& cabinetReport) override {
        reconciler_.note(node, cabinetReport);
    }

    proto::Frame answer(const std::string& bytes, const Certificate& person,
                        const Result<proto::Rank>& rank) override {
        DriveRequest request;
        DriveReply reply;
        if (!request.ParseFromString(bytes)) {
            return frameOf<DriveReply>(fail(Fault::BadInput, "the request is malformed"));
        }
        if (isGathering()) {
            reply.set_busy(true);
            return frameOf<DriveReply>(reply);
        }
        const std::uint64_t before = ledger_.changes();
        const Status done = (rank ? Status() : enrol(person, request, rank.error())).and_then([&] {
            return carryOut(request, {person.identity().name, rank == proto::ADMINISTRATOR},
                            person.publicKey(), reply);
        });
        if (ledger_.changes() != before ||
            (request.verb() == DriveRequest::BOOK && roster_.uptime() < 2s)) {
            keeper_.survey();
        }
        reply.set_scheme(roster_.charter.dedup());
        reply.set_scheme_ready(circle_.isReady());
        return frameOf(done.transform([&] { return std::move(reply); }));
    }

private:
    /// A drawer that is made before the nodes have found a new coordinator would be too narrow.
    [[nodiscard]] bool isGathering() const {
        const auto isUnheard = [](const Enrolled& node) {
            return node.record.address && !node.presence.lastHeard;
        };
        return reconciler_.isGathering() ||
               (!roster_.isEmulated() && roster_.uptime() < Coordinator::silentAfter &&
                std::ranges::any_of(roster_.nodes, isUnheard));
    }

    /// An emulated site has no invitations. Whoever has its folder certifies its users.
    Status enrol(const Certificate& person, const DriveRequest& request, const Error& otherwise) {
        const std::string& name = person.identity().name;
        if (!roster_.isEmulated() || usersOf(roster_).contains(name) ||
            request.reading_key().size() != sizeof(PublicKey)) {
            return std::unexpected(otherwise);
        }
        if (roster_.charter.users_size() >= maxUsers) {
            return fail(Fault::Refused, "the site has {} users already", maxUsers);
        }
        proto::Charter charter = roster_.charter;
        proto::User& user = *charter.add_users();
        user.set_name(name);
        user.set_key(toString(person.publicKey()));
        user.set_reading_key(request.reading_key());
        CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
        return roster_.audit.add({}, proto::AuditEntry::CHANGED, quote(name) + " has joined.");
    }

    Status carryOut(const DriveRequest& request, const Person& person, const PublicKey& key,
                    DriveReply& reply) {
        const DriveRequest::Verb verb = request.verb();
        if (verb != DriveRequest::LIST && verb != DriveRequest::BOOK) {
            CENTIPEDE_CHECK(roster_.audit.checkRoomFor(person.name));
        }
        if (verb == DriveRequest::PREPARE || verb >= DriveRequest::SET_SCHEME) {
            circle_.review(true);
        }
        switch (verb) {
        case DriveRequest::KEYS:
            return giveKeys(request, person.name, reply);
        case DriveRequest::SET_SCHEME:
            return setScheme(request.scheme(), person, reply);
        case DriveRequest::BOOK:
            fillBook(*reply.mutable_book());
            return {};
        case DriveRequest::SET_STATION:
            return setStation(request.path(), person.name, reply);
        case DriveRequest::NOTE:
            return enterPost(request.note(), person.name);
        default:
            return file(request, person, key, reply);
        }
    }

    Status file(const DriveRequest& request, const Person& person, const PublicKey& key,
                DriveReply& reply) {
        CENTIPEDE_TRY(const std::string path, normalPath(request.path()));
        Clerk clerk(roster_, ledger_, reconciler_, person, request, reply);
        std::deque<std::string>& challenges = challenges_[person.name];
        switch (request.verb()) {
        case DriveRequest::LIST:
            return clerk.list(path);
        case DriveRequest::MAKE_FOLDER:
            return clerk.makeFolder(path);
        case DriveRequest::SET_ACCESS:
            return clerk.setAccess(path);
        case DriveRequest::REMOVE:
            return clerk.remove(path);
        case DriveRequest::OPEN:
            return clerk.open(path, key, readingKeyOf(person.name));
        case DriveRequest::PREPARE:
            return clerk.prepare(path);
        case DriveRequest::FIND:
            reply.set_challenge(toString(roster_.settings.live->random->draw<Hash>()));
            challenges.push_front(reply.challenge());
            challenges.resize(std::min(challenges.size(), mostChallengesOpen));
            return clerk.find();
        case DriveRequest::CLAIM:
            return std::erase(challenges, request.challenge()) > 0
                       ? clerk.claim(path)
                       : fail(Fault::NotFound, "the challenge is not one that is open");
        case DriveRequest::BEGIN:
            return clerk.begin(path);
        case DriveRequest::COMMIT:
            return clerk.commit(path);
        case DriveRequest::ABANDON:
            return clerk.abandon();
        case DriveRequest::DISPUTE:
            return clerk.dispute(path);
        default:
            return fail(Fault::BadInput, "this coordinator does not know that request");
        }
    }

    [[nodiscard]] std::string readingKeyOf(const std::string& name) const {
        const auto user = std::ranges::find(roster_.charter.users(), name, &proto::User::name);
        return user != roster_.charter.users().end() ? user->reading_key()
                                                     : toString(roster_.settings.readers.front());
    }

    Status giveKeys(const DriveRequest& request, const std::string& name, DriveReply& reply) {
        const std::uint32_t shortHash = request.short_hash() % shortHashes;
        if (roster_.charter.dedup() == proto::CENTRALISED) {
            const LiveSettings& live = *roster_.settings.live;
            CENTIPEDE_CHECK(guesses_.spend(name, shortHash, roster_.strand.now()));
            CENTIPEDE_TRY(const Scalar key, oprfKeyOf(live.authority.key, shortHash));
            CENTIPEDE_TRY(*reply.mutable_evaluation(),
                          evaluateBlinded(key, request.blinded(), *live.random));
        }
        CENTIPEDE_TRY(*reply.mutable_roll(), circle_.rollFor(shortHash));
        return {};
    }

    Status setScheme(proto::DedupScheme scheme, const Person& person, DriveReply& reply) {
        if (!person.administrator || !proto::DedupScheme_IsValid(scheme)) {
            return fail(Fault::Refused, "choosing a scheme takes an administrator");
        }
        proto::Charter charter = roster_.charter;
        charter.set_dedup(scheme);
        CENTIPEDE_CHECK(roster_.amend(std::move(charter)));
        circle_.review(true);
        reply.set_text(fmt::format("Deduplication is {}.", nameOf(scheme)));
        return roster_.audit.add(person.name, proto::AuditEntry::CHANGED, reply.text());
    }

    Status setStation(const std::string& id, const std::string& name, DriveReply& reply) {
        if (!id.empty()) {
            CENTIPEDE_TRY(const std::size_t node, findCamera(roster_.fleet(), CameraId(id)));
            const CameraRecord& record = roster_.nodes[node].record;
            if (!record.address || record.relayKey.empty() || roster_.isRetired(node)) {
                return fail(Fault::BadInput, "{} cannot take messages", quote(id));
            }
        }
        CENTIPEDE_CHECK(roster_.save({{stationPrefix + name, id}}));
        stations_[stationPrefix + name] = id;
        reply.set_text(id.empty() ? "Messages go to the usual mailboxes."
                                  : fmt::format("Messages go to the station {} too.", quote(id)));
        return roster_.audit.add(name, proto::AuditEntry::MESSAGED, reply.text());
    }

    void fillBook(proto::AddressBook& book) const {
        std::vector<std::string> nodes = circle_.ring();
        const std::vector<std::string> ring = nodes;
        for (const std::string& name : usersOf(roster_)) {
            proto::AddressBook::Person& person = *book.add_people();
            person.set_name(name);
            person.set_reading_key(readingKeyOf(name));
            const auto station = stations_.find(stationPrefix + name);
            if (const auto node = roster_.find(station != stations_.end() ? station->second : "");
                node && !roster_.isRetired(*node)) {
                const auto at = std::ranges::find(nodes, station->second) - nodes.begin();
                nodes.insert(nodes.end(), at == std::ssize(nodes) ? 1 : 0, station->second);
                person.add_mailboxes(static_cast<std::uint32_t>(at));
                person.set_stationed(true);
            }
            for (const std::size_t at : followersOf(placeOnRing(name), ring, mailboxesEach)) {
                if (!std::ranges::contains(person.mailboxes(), at)) {
                    person.add_mailboxes(static_cast<std::uint32_t>(at));
                }
            }
        }
        for (const std::string& id : nodes) {
            *book.add_nodes() = peerOf(roster_, id);
        }
    }

    Status enterPost(const proto::PostNote& note, const std::string& name) {
        return roster_.audit.add(
            name, proto::AuditEntry::MESSAGED,
            fmt::format("{} {}{}, at {}.", note.sent() ? "Sent a message to" : "Got a message from",
                        quote(note.other()),
                        note.has_file_bytes()
                            ? ", with a file of " +
                                  formatBytes(static_cast<double>(note.file_bytes()))
                            : "",
                        formatTime(fromMicros(note.time()))));
    }

    Roster& roster_;
    Ledger ledger_{roster_};
    NodeLines lines_;
    Reconciler reconciler_{roster_, ledger_, lines_};
    DrawerKeeper keeper_{roster_, ledger_, reconciler_};
    KeyCircle circle_{roster_, lines_, std::bind_front(&DrawerKeeper::isGone, &keeper_)};
    GuessLimit guesses_;
    Catalog::Entries stations_;
    /// By person, the latest first.
    std::map<std::string, std::deque<std::string>> challenges_;
};

} // namespace

Result<std::unique_ptr<FilingDesk>> FilingDesk::open(Roster& roster, Transport& transport) {
    auto desk = std::make_unique<OpenDesk>(roster, transport);
    CENTIPEDE_CHECK(desk->load());
    return desk;
}

} // namespace centipede::drive
