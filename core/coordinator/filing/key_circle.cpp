#include "core/coordinator/filing/key_circle.hpp"

#include "core/base/log.hpp"
#include "core/coordinator/filing/placing.hpp"
#include "core/crypto/sharing.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

using RollMember = proto::KeyRoll::Member;

const char* const rollKey = "drive/roll";
constexpr Duration shunnedAfterFailing = 1min;

const std::string& idOfMember(const RollMember& member) {
    return member.peer().id();
}

std::string keyAt(const std::string& keys, std::uint32_t shortHash) {
    return keys.size() == shortHashes * Element::size
               ? keys.substr(shortHash * Element::size, Element::size)
               : "";
}

/// The committee's public keys and each member's, which follow from the commitments alone.
proto::KeyRoll committeeFrom(const proto::Deal& deal, const std::vector<proto::Dealing>& dealings) {
    proto::KeyRoll roll;
    roll.set_generation(deal.generation());
    roll.set_threshold(deal.threshold());
    for (const proto::Peer& member : deal.members()) {
        roll.add_committee()->mutable_peer()->set_id(member.id());
    }
    for (int shortHash = 0; std::cmp_less(shortHash, shortHashes); ++shortHash) {
        std::vector<Element> sums(deal.threshold());
        for (const proto::Dealing& dealing : dealings) {
            std::vector<Element> commitments = parseElements(dealing.commitments(shortHash));
            commitments.resize(sums.size());
            std::ranges::transform(sums, commitments, sums.begin(), std::plus());
        }
        roll.mutable_keys()->append(asText(sums.front().bytes()));
        for (RollMember& member : *roll.mutable_committee()) {
            member.mutable_keys()->append(asText(publicShareOf(sums, idOfMember(member)).bytes()));
        }
    }
    return roll;
}

} // namespace

Status KeyCircle::load() {
    CENTIPEDE_TRY(const std::string bytes, readEntry(roster_.catalog, rollKey));
    if (!roll_.ParseFromString(bytes)) {
        roll_.Clear();
    }
    return {};
}

void KeyCircle::save(proto::KeyRoll roll) {
    if (roster_.save({{rollKey, roll.SerializeAsString()}})) {
        roll_ = std::move(roll);
    }
}

std::vector<std::string> KeyCircle::ring() const {
    const auto ids = roll_.ring() | std::views::transform(idOfMember);
    return {ids.begin(), ids.end()};
}

bool KeyCircle::isUsable(const std::string& id) const {
    const auto node = roster_.find(id);
    return node && isAtHand(roster_, *node) &&
           (!shunned_.contains(id) || roster_.strand.now() >= shunned_.at(id));
}

bool KeyCircle::isReady() const {
    const auto hasKeys = [this](const RollMember& member) {
        return !member.keys().empty() || !isUsable(idOfMember(member));
    };
    switch (roster_.charter.dedup()) {
    case proto::SEMI_DISTRIBUTED:
        return !roll_.committee().empty();
    case proto::DISTRIBUTED:
        return !roll_.ring().empty() && std::ranges::all_of(roll_.ring(), hasKeys);
    default:
        return true;
    }
}

Result<proto::KeyRoll> KeyCircle::rollFor(std::uint32_t shortHash) const {
    const proto::DedupScheme scheme = roster_.charter.dedup();
    proto::KeyRoll roll;
    const auto add = [&](const RollMember& member, bool withKey, RollMember& into) {
        *into.mutable_peer() = peerOf(roster_, idOfMember(member));
        into.mutable_peer()->clear_relay_key();
        into.set_keys(withKey ? keyAt(member.keys(), shortHash) : "");
    };
    for (const RollMember& member : roll_.ring()) {
        add(member, scheme == proto::DISTRIBUTED, *roll.add_ring());
    }
    if (scheme == proto::SEMI_DISTRIBUTED) {
        for (const RollMember& member : roll_.committee()) {
            add(member, true, *roll.add_committee());
        }
        roll.set_generation(roll_.generation());
        roll.set_threshold(roll_.threshold());
    } else if (scheme == proto::CENTRALISED) {
        CENTIPEDE_TRY(const Scalar key, oprfKeyOf(roster_.settings.live->authority.key, shortHash));
        roll.set_keys(toString(Element::of(key).bytes()));
    }
    return roll;
}

void KeyCircle::review(bool wanted) {
    if (busy_ || roster_.recovering || (roll_.ring().empty() && !wanted)) {
        return;
    }
    renewRing();
    if (roster_.charter.dedup() == proto::DISTRIBUTED) {
        askForOwnKeys();
    } else if (roster_.charter.dedup() == proto::SEMI_DISTRIBUTED) {
        convene();
    }
}

void KeyCircle::renewRing() {
    proto::KeyRoll roll = roll_;
    auto& members = *roll.mutable_ring();
    // A device that has taken another's id has other keys.
    const auto hasLeft = [this](const RollMember& member) {
        return isGone_(idOfMember(member)) ||
               peerOf(roster_, idOfMember(member)).relay_key() != member.peer().relay_key();
    };
    members.erase(std::remove_if(members.begin(), members.end(), hasLeft), members.end());
    const bool shrunk = members.size() != roll_.ring_size();
    std::vector<std::string> others;
    for (std::size_t node = 0;
         node < roster_.nodes.size() && std::cmp_less(members.size(), mostRingNodes); ++node) {
        const std::string& id = roster_.nodes[node].id().text();
        if (isAtHand(roster_, node) && !std::ranges::contains(members, id, idOfMember)) {
            others.push_back(id);
        }
    }
    // By their hashes, so that a catalog which is rebuilt chooses the same again.
    for (const std::size_t at :
         followersOf({}, others, mostRingNodes - static_cast<std::size_t>(members.size()))) {
        proto::Peer& peer = *members.Add()->mutable_peer();
        peer.set_id(others[at]);
        peer.set_relay_key(peerOf(roster_, others[at]).relay_key());
    }
    if (shrunk || !others.empty()) {
        save(std::move(roll));
    }
}

void KeyCircle::askAll(const std::map<std::string, proto::NodeRequest>& requests, bool anyWillDo,
                       std::function<void(const Replies&)> done) {
    struct Round {
        std::size_t left = 0;
        bool spoilt = false;
        Replies replies;
        std::function<void(const Replies&)> done;
    };
    const auto round = std::make_shared<Round>(requests.size(), false, Replies(), std::move(done));
    busy_ = !requests.empty();
    for (const auto& [id, request] : requests) {
        const auto take = [this, id, round, anyWillDo](Result<proto::NodeReply> reply) {
            if (reply && reply->bad_dealer().empty()) {
                round->replies.emplace(id, std::move(*reply));
            } else {
                log(LogLevel::Info, "key node {}: {}", quote(id),
                    reply ? "it blames " + quote(reply->bad_dealer()) : reply.error().message);
                // Of an accuser and the accused, either may be the liar.
                const std::string& blamed =
                    reply && roster_.find(reply->bad_dealer()) ? reply->bad_dealer() : id;
                shunned_[id] = shunned_[blamed] = roster_.strand.now() + shunnedAfterFailing;
                round->spoilt = !anyWillDo;
            }
            busy_ = --round->left > 0;
            if (!busy_ && !round->spoilt) {
                round->done(round->replies);
            }
        };
        lines_.ask(id, fromMessage(peerOf(roster_, id).address()).value_or(Endpoint()),
                   request.SerializeAsString(), take);
    }
}

void KeyCircle::askForOwnKeys() {
    std::map<std::string, proto::NodeRequest> requests;
    for (const RollMember& member : roll_.ring()) {
        if (member.keys().empty() && isUsable(idOfMember(member))) {
            requests[idOfMember(member)].set_own_keys(true);
        }
    }
    askAll(requests, true, [this](const Replies& replies) {
        proto::KeyRoll roll = roll_;
        for (RollMember& member : *roll.mutable_ring()) {
            if (const auto reply = replies.find(idOfMember(member)); reply != replies.end()) {
                std::string keys = reply->second.keys();
                keys.resize(shortHashes * Element::size);
                member.set_keys(std::move(keys));
            }
        }
        save(std::move(roll));
    });
}

void KeyCircle::convene() {
    std::vector<std::string> staying;
    std::vector<std::string> able;
    for (const RollMember& member : roll_.committee()) {
        const auto inRing = std::ranges::find(roll_.ring(), idOfMember(member), idOfMember);
        if (inRing != roll_.ring().end() &&
            inRing->peer().relay_key() == member.peer().relay_key()) {
            staying.push_back(idOfMember(member));
            able.insert(able.end(), isUsable(staying.back()) ? 1 : 0, staying.back());
        }
    }
    std::vector<std::string> members = able;
    for (const std::string& id : ring()) {
        if (members.size() < mostKeyNodes && isUsable(id) && !std::ranges::contains(able, id)) {
            members.push_back(id);
        }
    }
    const bool due =
        std::cmp_less(staying.size(), roll_.committee_size()) || members.size() > staying.size();
    // While enough of the members may come back, the key is worth waiting for.
    const bool keeping = roll_.threshold() > 0 && staying.size() >= roll_.threshold();
    if (!due || members.size() < fewestKeyNodes || (keeping && able.size() < roll_.threshold())) {
        return;
    }
    proto::Deal deal;
    deal.set_generation(std::max(roll_.generation() + 1,
                                 static_cast<std::uint64_t>(toMicros(roster_.strand.wallTime()))));
    deal.set_present_generation(roll_.generation());
    deal.set_threshold(static_cast<std::uint32_t>(thresholdOf(members.size())));
    for (const std::string& id : members) {
        *deal.add_members() = peerOf(roster_, id);
    }
    if (keeping) {
        deal.mutable_dealers()->Assign(able.begin(), able.end());
    }
    std::map<std::string, proto::NodeRequest> requests;
    for (const std::string& id : keeping ? able : members) {
        *requests[id].mutable_deal() = deal;
    }
    askAll(requests, false, std::bind_front(&KeyCircle::passOn, this, deal));
}

void KeyCircle::passOn(const proto::Deal& deal, const Replies& dealt) {
    std::vector<proto::Dealing> dealings;
    for (const auto& [id, reply] : dealt) {
        proto::Dealing& dealing = dealings.emplace_back(reply.dealing());
        dealing.set_dealer(id);
        if (dealing.sealed_size() != deal.members_size() ||
            dealing.commitments_size() != shortHashes || dealing.ByteSizeLong() > 64 * kibibyte) {
            shunned_[id] = roster_.strand.now() + shunnedAfterFailing;
            return;
        }
    }
    std::map<std::string, proto::NodeRequest> requests;
    for (int place = 0; place < deal.members_size(); ++place) {
        proto::NodeRequest::Dealt& own = *requests[deal.members(place).id()].mutable_dealt();
        *own.mutable_deal() = deal;
        for (const proto::Dealing& dealing : dealings) {
            proto::Dealing& passed = *own.add_dealings() = dealing;
            passed.clear_sealed();
            passed.add_sealed(dealing.sealed(place));
        }
    }
    askAll(requests, false, [this, deal, dealings](const Replies&) { seat(deal, dealings); });
}

void KeyCircle::seat(const proto::Deal& deal, const std::vector<proto::Dealing>& dealings) {
    const auto take = lifetime_.guard([this, deal](proto::KeyRoll roll) {
        busy_ = false;
        if (!deal.dealers().empty() && roll.keys() != roll_.keys()) {
            log(LogLevel::Warning,
                "a key node dealt the wrong share, so the committee has a new key");
        }
        for (int at = 0; at < deal.members_size(); ++at) {
            roll.mutable_committee(at)->mutable_peer()->set_relay_key(deal.members(at).relay_key());
        }
        *roll.mutable_ring() = roll_.ring();
        save(std::move(roll));
    });
    busy_ = true;
    roster_.strand.offload([deal, dealings, take]() -> Task {
        return std::bind_front(take, committeeFrom(deal, dealings));
    });
}

} // namespace centipede::drive
