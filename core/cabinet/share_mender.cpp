#include "core/cabinet/share_mender.hpp"

#include "core/crypto/sharing.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

constexpr int sharesMendedAtOnce = 64;
constexpr Duration firstRest = 250ms;
constexpr Duration longestRest = 1min;

} // namespace

const Correspondent* ShareMender::mateNamed(const std::string& id) const {
    const auto mate = std::ranges::find(around_.mates, CameraId(id), &Correspondent::id);
    return mate == around_.mates.end() ? nullptr : &*mate;
}

void ShareMender::hurry() {
    if (!asking_ && (!timer_.isRunning() || rest_ > firstRest)) {
        timer_.start(rest_ = firstRest, [this] { begin(); });
    }
}

void ShareMender::rest(bool gained) {
    asking_ = false;
    rest_ = gained ? Duration() : std::clamp(2 * rest_, firstRest, longestRest);
    timer_.start(rest_, [this] { begin(); });
}

void ShareMender::askAll(const std::vector<std::string>& nodes, const proto::NodeRequest& request,
                         std::function<void(const Replies&)> done) {
    const auto replies = std::make_shared<Replies>();
    // One more, for this call itself.
    const auto left = std::make_shared<std::size_t>(1);
    const auto conclude = [=, done = std::move(done)] {
        if (--*left == 0) {
            done(*replies);
        }
    };
    for (const std::string& node : nodes) {
        const Correspondent* mate = mateNamed(node);
        if (mate == nullptr || mate->away || !mate->address) {
            continue;
        }
        ++*left;
        lines_.ask(node, *mate->address, request.SerializeAsString(),
                   [=, count = request.assist().contents_size()](Result<proto::NodeReply> reply) {
                       if (reply && reply->values_size() == count) {
                           replies->emplace(node, std::move(*reply));
                       }
                       conclude();
                   });
    }
    conclude();
}

void ShareMender::begin() {
    std::map<DocketId, std::vector<DocketId>> lacking = around_.drawers.lackingShares();
    if (lacking.empty()) {
        return;
    }
    asking_ = true;
    // At random, so that those which are lost for good hold up no others.
    SeededRandom draws(++rounds_);
    auto& [drawer, contents] =
        *std::next(lacking.begin(), static_cast<std::ptrdiff_t>(draws.below(lacking.size())));
    draws.shuffle(contents);
    proto::NodeRequest survey;
    for (const DocketId& content : contents | std::views::take(sharesMendedAtOnce)) {
        survey.mutable_assist()->add_contents(toString(content));
    }
    const Docket& own = *around_.drawers.dockets().findDrawer(drawer);
    askAll(own.nodes(), survey,
           std::bind_front(&ShareMender::chooseHelpers, this, own.code().k, survey));
}

void ShareMender::chooseHelpers(std::size_t needed, const proto::NodeRequest& survey,
                                const Replies& found) {
    const auto has = [&](const std::string& node, int content) {
        return !found.at(node).values(content).empty();
    };
    const auto names = found | std::views::keys;
    std::vector<std::string> order(names.begin(), names.end());
    // Another round has other helpers, in case one of these lies.
    SeededRandom(++rounds_).shuffle(order);
    std::vector<std::string> helpers;
    proto::NodeRequest request;
    for (int content = 0; content < survey.assist().contents_size(); ++content) {
        const auto hasIt = [&](const std::string& node) { return has(node, content); };
        if (helpers.size() < needed) {
            helpers.clear();
            std::ranges::copy(order | std::views::filter(hasIt) | std::views::take(needed),
                              std::back_inserter(helpers));
        }
        if (helpers.size() == needed && std::ranges::all_of(helpers, hasIt)) {
            request.mutable_assist()->add_contents(survey.assist().contents(content));
        }
    }
    if (request.assist().contents().empty()) {
        rest(false);
        return;
    }
    request.mutable_assist()->mutable_helpers()->Assign(helpers.begin(), helpers.end());
    request.mutable_assist()->set_nonce(toString(around_.random.draw<DocketId>()));
    askAll(helpers, request, std::bind_front(&ShareMender::addUp, this, request));
}

void ShareMender::addUp(const proto::NodeRequest& request, const Replies& terms) {
    bool gained = false;
    for (int at = 0; const std::string& content : request.assist().contents()) {
        Scalar share;
        for (const proto::NodeReply& reply : terms | std::views::values) {
            share = share + Scalar::parse(reply.values(at)).value_or(Scalar());
        }
        gained = around_.drawers.keepShare(docketIdIn(content), asText(share.bytes())) || gained;
        ++at;
    }
    around_.shelving.sync();
    rest(gained);
}

Result<Scalar> ShareMender::maskOf(const DocketId& content,
                                   const std::map<std::string, SecretKey>& pairKeys) const {
    Scalar mask;
    for (const auto& [other, pairKey] : pairKeys) {
        CENTIPEDE_TRY(const SecretKey drawn, deriveKey(pairKey, content));
        const Scalar term = Scalar::hashed(drawn.bytes, "centipede share mask 1");
        mask = other < around_.self ? mask + term : mask - term;
    }
    return mask;
}

Result<proto::NodeReply> ShareMender::assist(const std::string& asker,
                                             const proto::NodeRequest::Assist& request) {
    const std::vector<std::string> helpers(request.helpers().begin(), request.helpers().end());
    const auto refusal = fail(Fault::Refused, "it does not help with that");
    if (request.contents_size() > sharesMendedAtOnce || helpers.size() > Code::maxShards) {
        return refusal;
    }
    // The masks cancel only among helpers that were all asked the same, by the same node.
    const Hash asked = sha256({sha256({asBytes(request.SerializeAsString())}), asBytes(asker)});
    std::map<std::string, SecretKey> pairKeys;
    for (const std::string& helper : helpers) {
        if (const Correspondent* mate = mateNamed(helper);
            mate != nullptr && mate->key && helper != asker) {
            CENTIPEDE_TRY(pairKeys[helper], around_.relayKey.agree(*mate->key, asked));
        }
    }
    const bool surveying = helpers.empty();
    if (!surveying &&
        (pairKeys.size() + 1 != helpers.size() || !std::ranges::contains(helpers, around_.self))) {
        return refusal;
    }
    const Scalar weight = surveying ? Scalar() : weightOf(around_.self, helpers, asker);
    proto::NodeReply reply;
    for (const std::string& bytes : request.contents()) {
        std::string& value = *reply.add_values();
        const Docket* content = around_.drawers.keptContent(docketIdIn(bytes));
        const Docket* drawer =
            content != nullptr ? around_.drawers.dockets().findDrawer(content->drawer) : nullptr;
        const auto share = drawer != nullptr && drawer->placeOf(asker)
                               ? around_.drawers.shareOf(content->id)
                               : std::nullopt;
        if (share && surveying) {
            value = "1";
        } else if (share && helpers.size() == drawer->code().k &&
                   std::ranges::all_of(helpers,
                                       [nodes = drawer->nodes()](const std::string& helper) {
                                           return std::ranges::contains(nodes, helper);
                                       })) {
            CENTIPEDE_TRY(const Scalar mask, maskOf(content->id, pairKeys));
            value = toString((*share * weight + mask).bytes());
        }
    }
    return reply;
}

} // namespace centipede::drive
