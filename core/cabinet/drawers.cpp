#include "core/cabinet/drawers.hpp"

#include "core/base/text.hpp"
#include "core/crypto/sharing.hpp"
#include "core/drive/blocks.hpp"
#include "core/part/messages.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

const char* const docketMark = "d";
const char* const shareMark = "s";
/// A larger log is not written anew for each share that is erased.
constexpr std::size_t mostRecordsPurged = 10'000;

std::unexpected<Error> unknownContent() {
    return fail(Fault::NotFound, "it has no such file");
}

} // namespace

Drawers::Drawers(std::string self, Certificate authority, Stores& stores, Random& random)
    : self_(std::move(self)), authority_(std::move(authority)), stores_(stores), random_(random) {
    std::vector<DocketId> loaded;
    for (const std::string& key : stores_.records.list(docketMark) | std::views::keys) {
        proto::Endorsed endorsed;
        endorsed.ParseFromString(stores_.records.get(key).value_or(""));
        if (Result<Docket> docket = Docket::parse(endorsed)) {
            loaded.push_back(dockets_.put(std::move(*docket)).id);
        }
    }
    for (const DocketId& id : loaded) {
        if (const Docket* docket = dockets_.find(id)) {
            follow(*docket);
        }
    }
}

bool Drawers::isIn(const DocketId& drawer) const {
    const Docket* own = dockets_.findDrawer(drawer);
    return own != nullptr && std::ranges::contains(own->nodes(), self_);
}

void Drawers::erase(const DocketId& drawer, const DocketId& content) {
    stores_.shards.forget(ownerOf(drawer), content);
    const std::string key = shareMark + toString(content);
    if (stores_.records.contains(key) && stores_.records.erase(key) &&
        stores_.records.size() <= mostRecordsPurged) {
        stores_.records.purge();
    }
}

void Drawers::follow(const Docket& docket) {
    if (docket.content().state() == proto::Docket::Content::ERASED) {
        erase(docket.drawer, docket.id);
    }
    if (!docket.fields.has_placement() || isIn(docket.id)) {
        return;
    }
    // The drawer's own docket stays, so that no earlier one can put it back.
    for (const DocketId& id : std::set(dockets_.drawers().at(docket.id).members)) {
        if (id != docket.id) {
            erase(docket.id, id);
            dockets_.erase(id);
            std::ignore = stores_.records.erase(docketMark + toString(id));
        }
    }
    for (const HeldStretch& held : stores_.shards.list(ownerOf(docket.id), {})) {
        erase(docket.id, held.run);
    }
}

Status Drawers::take(const google::protobuf::RepeatedPtrField<proto::Endorsed>& dockets) {
    Status written;
    for (const proto::Endorsed& endorsed : dockets | std::views::take(mostDocketsAtOnce)) {
        CENTIPEDE_TRY(Docket docket, Docket::parse(endorsed));
        const bool concerns = docket.fields.has_placement()
                                  ? dockets_.find(docket.id) != nullptr ||
                                        std::ranges::contains(docket.nodes(), self_)
                                  : isIn(docket.drawer);
        if (!concerns || !dockets_.isNews(docket.id, docket.fields.revision())) {
            continue;
        }
        if (!docket.isSignedBy(authority_.publicKey())) {
            return fail(Fault::Refused, "a docket is not the coordinator's");
        }
        // It holds even if the disk is full, since it may be one that shuts someone out.
        const Status put =
            stores_.records.put(docketMark + toString(docket.id), endorsed.SerializeAsString());
        written = written ? put : written;
        follow(dockets_.put(std::move(docket)));
        ++changes_;
    }
    return written;
}

const Docket* Drawers::keptContent(const DocketId& id) const {
    const Docket* found = dockets_.find(id);
    return found != nullptr && found->isKept() && isIn(found->drawer) ? found : nullptr;
}

Status Drawers::keepShare(const DocketId& content, std::string_view share) {
    const Docket* docket = dockets_.find(content);
    const std::optional<Scalar> value = Scalar::parse(share);
    if (docket == nullptr || !value ||
        !isShareOf(parseElements(docket->content().commitments()), self_, *value)) {
        return fail(Fault::Refused, "the key share is not the one that was promised");
    }
    ++changes_;
    return shareOf(content) ? Status() : stores_.records.put(shareMark + toString(content), share);
}

std::optional<Scalar> Drawers::shareOf(const DocketId& content) {
    const std::string key = shareMark + toString(content);
    const bool had = stores_.records.contains(key);
    std::optional<Scalar> share = Scalar::parse(stores_.records.get(key).value_or(""));
    changes_ += had && !share ? 1U : 0U;
    return share;
}

Status Drawers::keepBlock(proto::Shard& message) {
    CENTIPEDE_TRY(const Shard shard, takeFromMessage(message));
    const Docket* content = dockets_.find(shard.header->run);
    const Docket* drawer = content != nullptr ? dockets_.findDrawer(content->drawer) : nullptr;
    if (drawer == nullptr || content->content().state() != proto::Docket::Content::ARRIVING ||
        drawer->placeOf(self_) != shard.index || !shard.isIntact() ||
        !isBlockOf(shard.header, *content, drawer->code())) {
        return fail(Fault::Refused, "it was not promised that shard");
    }
    return stores_.shards.put(shard, authority_, allowance(), earliestTime);
}

Result<proto::NodeReply> Drawers::confirm(const DocketId& content) {
    const Docket* docket = dockets_.find(content);
    if (docket == nullptr) {
        return unknownContent();
    }
    CipherTag tag;
    std::optional<Hash> last;
    std::uint64_t chained = 0;
    stores_.shards.visitHeaders(ownerOf(docket->drawer), content, [&](const SignedHeader& header) {
        tag.add(header->shardHashes);
        chained += std::exchange(last, header.hash()) == header->previous ? 1U : 0U;
    });
    if (chained != blocksIn(docket->content().size()) || !shareOf(content)) {
        return fail(Fault::NotFound, "it lacks some of the file");
    }
    proto::NodeReply reply;
    reply.set_cipher_tag(tag.finish());
    reply.set_last_header(toString(*last));
    return reply;
}

Result<const Docket*> Drawers::readable(const DocketId& content, const Certificate& person) const {
    const Docket* docket = keptContent(content);
    if (docket == nullptr) {
        return unknownContent();
    }
    if (!docket->content().everyone() &&
        !std::ranges::contains(docket->content().readers(),
                               listedName(listKey, content, person.identity().name))) {
        return fail(Fault::Refused, "{} is not on the file's access list",
                    quote(person.identity().name));
    }
    return docket;
}

Result<proto::NodeReply> Drawers::release(const Certificate& person,
                                          const proto::Endorsed& endorsed) {
    CENTIPEDE_TRY(const proto::Pass pass, checkPass(endorsed, authority_.publicKey()));
    const DocketId content = docketIdIn(pass.content());
    const auto reader = toArray<PublicKey>(pass.reading_key());
    if (pass.signing_key() != asText(person.publicKey()) || !reader) {
        return fail(Fault::Refused, "the pass is someone else's");
    }
    CENTIPEDE_CHECK(readable(content, person));
    proto::NodeReply reply;
    if (const std::optional<Scalar> share = shareOf(content)) {
        CENTIPEDE_TRY(*reply.mutable_wrapped_share(), sealTo(*reader, shareContext(content, self_),
                                                             toString(share->bytes()), random_));
    }
    return reply;
}

Result<proto::NodeReply> Drawers::read(const Certificate& person,
                                       const proto::NodeRequest::Read& read) {
    CENTIPEDE_TRY(const Docket* content, readable(docketIdIn(read.content()), person));
    const Sequence block = std::min(read.block(), maxSequence);
    HeldShards held = stores_.shards.fetch(ownerOf(content->drawer), content->id, block, block, 0);
    if (held.shards.empty()) {
        return fail(Fault::NotFound, "it lacks that block");
    }
    proto::NodeReply reply;
    toMessage(std::move(held.shards.front()), *reply.mutable_shard());
    return reply;
}

proto::NodeReply Drawers::manifestOf(const DocketId& drawer) const {
    proto::NodeReply reply;
    if (const auto found = dockets_.drawers().find(drawer); found != dockets_.drawers().end()) {
        for (const DocketId& id : found->second.members) {
            reply.add_ids(toString(id));
            reply.add_revisions(dockets_.find(id)->fields.revision());
        }
    }
    return reply;
}

std::map<DocketId, std::vector<DocketId>> Drawers::lackingShares() const {
    std::map<DocketId, std::vector<DocketId>> lacking;
    for (const auto& [id, drawer] : dockets_.drawers()) {
        const Docket* own = dockets_.findDrawer(id);
        if (own == nullptr || !own->placeOf(self_)) {
            continue;
        }
        for (const DocketId& member : drawer.members) {
            if (dockets_.find(member)->isKept() &&
                !stores_.records.contains(shareMark + toString(member))) {
                lacking[id].push_back(member);
            }
        }
    }
    return lacking;
}

void Drawers::scrubRecords(std::size_t count) {
    for (const std::string& key : stores_.records.scrub(count)) {
        const Docket* known = dockets_.find(docketIdIn(std::string_view(key).substr(1)));
        if (key.starts_with(docketMark) && known != nullptr) {
            std::ignore = stores_.records.put(key, known->endorsed.SerializeAsString());
        }
        ++changes_;
    }
}

std::vector<Holding> Drawers::holdings() const {
    std::vector<Holding> all;
    for (const DocketId& id : dockets_.drawers() | std::views::keys) {
        if (isIn(id)) {
            const proto::PlacementRecord& placement = dockets_.find(id)->fields.placement();
            all.push_back({.camera = ownerOf(id),
                           .code = fromMessage(placement.code()),
                           .holders = {placement.holders().begin(), placement.holders().end()},
                           .formers = {placement.formers().begin(), placement.formers().end()},
                           .began = fromMicros(placement.began())});
        }
    }
    return all;
}

Voucher Drawers::voucher() const {
    return {.wants = [this](const RunId& run) { return keptContent(run) != nullptr; },
            .signerOf = [this](const SignedHeader& header) -> std::optional<Certificate> {
                const Docket* content = keptContent(header->run);
                return content != nullptr &&
                               isBlockOf(header, *content, dockets_.find(content->drawer)->code())
                           ? std::optional(authority_)
                           : std::nullopt;
            }};
}

/// The coordinator shares out the room, and each docket says how much its content may take.
Allowance Drawers::allowance() {
    return {.quotaBytes = std::uint64_t{1} << 60U, .fileBytes = shardFileBytes};
}

proto::CabinetReport Drawers::report() {
    proto::CabinetReport report;
    for (const auto& [id, drawer] : dockets_.drawers()) {
        if (!isIn(id)) {
            continue;
        }
        std::map<RunId, std::uint64_t> blocks;
        for (const HeldStretch& held : stores_.shards.list(ownerOf(id), {})) {
            blocks[held.run] += held.last - held.first + 1;
        }
        proto::CabinetReport::Drawer& told = *report.add_drawers();
        told.set_id(toString(id));
        told.set_digest(toString(drawer.digest));
        for (const DocketId& member : drawer.members) {
            const Docket& docket = *dockets_.find(member);
            if (docket.isKept() && (blocks[member] != blocksIn(docket.content().size()) ||
                                    !stores_.records.contains(shareMark + toString(member)))) {
                told.add_lacking(toString(member));
            }
        }
        if (told.lacking_size() > mostLackingNamed) {
            told.clear_lacking();
            told.set_bare(true);
        }
    }
    return report;
}

} // namespace centipede::drive
