#include "core/drive/docket.hpp"

#include "core/crypto/primitives.hpp"
#include "core/part/messages.hpp"

namespace centipede::drive {
namespace {

constexpr std::string_view docketPrefix = "centipede docket 1:";
constexpr std::string_view passPrefix = "centipede pass 1:";
constexpr std::string_view drawerPrefix = "\tdrawer ";

Result<proto::Endorsed> endorse(std::string_view prefix, std::string body, const SigningKey& key) {
    CENTIPEDE_TRY(const Signature signature, key.sign(asBytes(std::string(prefix) + body)));
    proto::Endorsed endorsed;
    endorsed.set_body(std::move(body));
    endorsed.set_signature(toString(signature));
    return endorsed;
}

bool isEndorsed(std::string_view prefix, const proto::Endorsed& endorsed, const PublicKey& key) {
    const auto signature = toArray<Signature>(endorsed.signature());
    return signature &&
           verifySignature(key, asBytes(std::string(prefix) + endorsed.body()), *signature);
}

void toggleInDigest(DocketId& digest, const Docket& docket) {
    const Hash hash = sha256({docket.id, asBytes(std::to_string(docket.fields.revision()))});
    for (std::size_t at = 0; at < digest.size(); ++at) {
        digest.at(at) ^= hash.at(at);
    }
}

} // namespace

DocketId docketIdIn(std::string_view bytes) {
    return toArray<DocketId>(bytes).value_or(DocketId());
}

Result<Docket> Docket::parse(const proto::Endorsed& endorsed) {
    Docket docket{.endorsed = endorsed};
    const bool parsed = docket.fields.ParseFromString(endorsed.body());
    if (parsed && docket.fields.version() != docketVersion) {
        return fail(Fault::Corrupt, "a docket has format version {}, and this program reads {}",
                    docket.fields.version(), docketVersion);
    }
    docket.id = docketIdIn(docket.fields.id());
    docket.drawer = docketIdIn(docket.fields.drawer());
    const bool placed = docket.fields.has_placement();
    if (!parsed || docket.id == DocketId() || placed != (docket.id == docket.drawer) ||
        (placed &&
         (!docket.code().isValid() ||
          std::cmp_not_equal(docket.fields.placement().holders_size(), docket.code().n)))) {
        return fail(Fault::Corrupt, "a docket is malformed");
    }
    return docket;
}

Result<Docket> Docket::sign(proto::Docket fields, const SigningKey& authority) {
    fields.set_version(docketVersion);
    return endorse(docketPrefix, fields.SerializeAsString(), authority).and_then(parse);
}

bool Docket::isSignedBy(const PublicKey& authority) const {
    return isEndorsed(docketPrefix, endorsed, authority);
}

Code Docket::code() const {
    return fromMessage(fields.placement().code());
}

std::vector<std::string> Docket::nodes() const {
    const proto::PlacementRecord& placement = fields.placement();
    std::vector<std::string> all(placement.holders().begin(), placement.holders().end());
    all.insert(all.end(), placement.formers().begin(), placement.formers().end());
    return all;
}

std::optional<std::size_t> Docket::placeOf(std::string_view node) const {
    const auto& holders = fields.placement().holders();
    const auto found = std::ranges::find(holders, node);
    return found == holders.end()
               ? std::nullopt
               : std::optional(static_cast<std::size_t>(found - holders.begin()));
}

CameraId ownerOf(const DocketId& drawer) {
    return CameraId(std::string(drawerPrefix) + toBase64(asText(drawer)));
}

std::optional<DocketId> drawerNamed(std::string_view owner) {
    return owner.starts_with(drawerPrefix)
               ? fromBase64(owner.substr(drawerPrefix.size())).and_then(toArray<DocketId>)
               : std::nullopt;
}

std::string listedName(std::string_view listKey, const DocketId& content, std::string_view user) {
    const Hash hash =
        sha256({asBytes("centipede listed name 1:"), asBytes(listKey), content, asBytes(user)});
    return toString(ByteView(hash).first(16));
}

Result<proto::Endorsed> signPass(const proto::Pass& pass, const SigningKey& authority) {
    return endorse(passPrefix, pass.SerializeAsString(), authority);
}

Result<proto::Pass> checkPass(const proto::Endorsed& endorsed, const PublicKey& authority) {
    proto::Pass pass;
    if (!isEndorsed(passPrefix, endorsed, authority) || !pass.ParseFromString(endorsed.body())) {
        return fail(Fault::Refused, "the pass is not the coordinator's");
    }
    return pass;
}

std::string shareContext(const DocketId& content, std::string_view node) {
    return fmt::format("centipede key share 1:{}:{}", toHex(content), node);
}

const Docket* Dockets::find(const DocketId& id) const {
    const auto found = all_.find(id);
    return found == all_.end() ? nullptr : &found->second;
}

const Docket* Dockets::findDrawer(const DocketId& id) const {
    const Docket* found = find(id);
    return found != nullptr && found->fields.has_placement() ? found : nullptr;
}

bool Dockets::isNews(const DocketId& id, std::uint64_t revision) const {
    const Docket* known = find(id);
    return known == nullptr || known->fields.revision() < revision;
}

const Docket& Dockets::put(Docket docket) {
    erase(docket.id);
    Drawer& drawer = drawers_[docket.drawer];
    drawer.members.insert(docket.id);
    toggleInDigest(drawer.digest, docket);
    const DocketId id = docket.id;
    return all_[id] = std::move(docket);
}

void Dockets::erase(DocketId id) {
    if (const auto gone = all_.extract(id)) {
        Drawer& drawer = drawers_[gone.mapped().drawer];
        drawer.members.erase(id);
        toggleInDigest(drawer.digest, gone.mapped());
    }
}

} // namespace centipede::drive
