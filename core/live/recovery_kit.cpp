#include "core/live/recovery_kit.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"

#include <nlohmann/json.hpp>
#include <openssl/crypto.h>

#include <mutex>
#include <numeric>

extern "C" {
#include <libgfshare.h>
}

namespace centipede {
namespace {

constexpr std::size_t mostCustodians = 255;
/// The authority's seed, and then the reading key's.
constexpr unsigned secretBytes = 64;

struct Secret : std::array<std::uint8_t, secretBytes> {
    Secret() : array() {}
    Secret(const Secret&) = default;
    Secret& operator=(const Secret&) = default;
    ~Secret() { OPENSSL_cleanse(data(), size()); }
};

using Sharing = CHandle<gfshare_ctx, gfshare_ctx_free>;

/// The library's own generator is rand().
void useSecureRandom() {
    static std::once_flag once;
    std::call_once(once, [] {
        gfshare_fill_rand = [](unsigned char* bytes, unsigned count) {
            secureRandom().fill({bytes, count});
        };
    });
}

struct KitShare {
    LiveSite site;
    std::string kit;
    std::string authority;
    std::size_t threshold = 0;
    std::uint8_t number = 0;
    Secret bytes;
};

Result<KitShare> readShare(const Path& file) {
    CENTIPEDE_TRY(const std::string text, readFile(file, 64 * kibibyte));
    try {
        const auto json =
            nlohmann::json::parse(text, [](int depth, auto, const auto&) { return depth < 4; });
        const auto site = parseLiveSite(json.at("site").dump());
        const std::string bytes = fromBase64(json.at("share").get<std::string>()).value_or("");
        const auto number = json.at("number").get<std::size_t>();
        if (site && bytes.size() == secretBytes && number >= 1 && number <= mostCustodians) {
            KitShare share{*site, json.at("kit"), json.at("authority"), json.at("needed"),
                           static_cast<std::uint8_t>(number)};
            std::ranges::copy(asBytes(bytes), share.bytes.begin());
            return share;
        }
    } catch (const nlohmann::json::exception&) {
        return fail(Fault::BadInput, "{} is not a share of a recovery kit", file.native());
    }
    return fail(Fault::BadInput, "the share {} is damaged", file.native());
}

Result<SiteSecrets> combine(const std::map<std::uint8_t, KitShare>& shares) {
    useSecureRandom();
    Bytes numbers;
    for (const auto& [number, share] : shares) {
        numbers.push_back(number);
    }
    const Sharing sharing(
        gfshare_ctx_init_dec(numbers.data(), static_cast<unsigned>(numbers.size()), secretBytes));
    if (!sharing) {
        throw std::bad_alloc();
    }
    for (std::uint8_t at = 0; const auto& [number, share] : shares) {
        gfshare_ctx_dec_giveshare(sharing.get(), at++, Secret(share.bytes).data());
    }
    Secret secret;
    gfshare_ctx_dec_extract(sharing.get(), secret.data());
    SecretKey seed;
    std::ranges::copy(ByteView(secret).first(32), seed.bytes.begin());
    CENTIPEDE_TRY(const SigningKey authority, SigningKey::fromSeed(seed));
    std::ranges::copy(ByteView(secret).last(32), seed.bytes.begin());
    CENTIPEDE_TRY(const ReadingKey reading, ReadingKey::fromSeed(seed));
    return SiteSecrets{authority, reading};
}

} // namespace

Result<std::vector<Path>> writeRecoveryKit(const LiveFolder& folder, std::string_view passphrase,
                                           std::size_t threshold, std::size_t custodians,
                                           const Path& output) {
    if (threshold < 2 || threshold > custodians || custodians > mostCustodians) {
        return fail(Fault::BadInput,
                    "a kit has up to {} custodians, of whom from 2 to all are needed",
                    mostCustodians);
    }
    CENTIPEDE_CHECK(folder.checkNotOwnFile(output));
    if (std::error_code ignored;
        pathExists(output) && !std::filesystem::is_empty(output, ignored)) {
        return fail(Fault::BadInput, "{} is not empty. Choose a new or empty folder for the kit",
                    output.native());
    }
    CENTIPEDE_TRY(const LiveSite site, folder.loadHome());
    CENTIPEDE_TRY(const SiteSecrets secrets, folder.secrets(passphrase));
    CENTIPEDE_TRY(const SecretKey first, secrets.authority.seed());
    CENTIPEDE_TRY(const SecretKey second, secrets.reading.seed());
    Secret secret;
    std::ranges::copy(second.bytes, std::ranges::copy(first.bytes, secret.begin()).out);

    useSecureRandom();
    Bytes numbers(custodians);
    std::ranges::iota(numbers, std::uint8_t{1});
    const Sharing sharing(gfshare_ctx_init_enc(numbers.data(), static_cast<unsigned>(custodians),
                                               static_cast<unsigned char>(threshold), secretBytes));
    if (!sharing) {
        throw std::bad_alloc();
    }
    gfshare_ctx_enc_setsecret(sharing.get(), secret.data());
    std::array<std::uint8_t, 4> kit{};
    secureRandom().fill(kit);
    CENTIPEDE_CHECK(makeFolders(output));
    std::vector<Path> files;
    for (const std::uint8_t number : numbers) {
        gfshare_ctx_enc_getshare(sharing.get(), static_cast<unsigned char>(number - 1),
                                 secret.data());
        const nlohmann::ordered_json json{
            {"about", fmt::format("Share {} of {} of a Centipede recovery kit. Any {} restore the "
                                  "site and open its footage. Keep it apart from the others.",
                                  number, custodians, threshold)},
            {"site", nlohmann::ordered_json::parse(formatLiveSite(site))},
            {"authority", toBase64(asText(secrets.authority.publicKey()))},
            {"kit", toHex(kit)},
            {"needed", threshold},
            {"number", number},
            {"share", toBase64(asText(secret))}};
        CENTIPEDE_CHECK(
            replaceFile(files.emplace_back(output / fmt::format("share-{}.json", number)),
                        json.dump(1) + '\n'));
    }
    return files;
}

Status restoreFromKit(const std::vector<Path>& shares, const LiveFolder& folder,
                      std::string_view passphrase) {
    std::map<std::uint8_t, KitShare> distinct;
    for (const Path& file : shares) {
        CENTIPEDE_TRY(const KitShare share, readShare(file));
        if (!distinct.empty() && distinct.begin()->second.kit != share.kit) {
            return fail(Fault::BadInput, "{} is from another kit than the shares before it",
                        file.native());
        }
        distinct.emplace(share.number, share);
    }
    if (distinct.empty() || distinct.size() < distinct.begin()->second.threshold) {
        return fail(Fault::BadInput, "it takes {} different shares, and there are {}",
                    distinct.empty() ? 2 : distinct.begin()->second.threshold, distinct.size());
    }
    const KitShare& first = distinct.begin()->second;
    CENTIPEDE_TRY(const SiteSecrets secrets, combine(distinct));
    if (toBase64(asText(secrets.authority.publicKey())) != first.authority ||
        secrets.reading.publicKey() != first.site.readingKey) {
        return fail(Fault::BadInput,
                    "these shares do not give the site's keys, so one is damaged. Try others");
    }
    return folder.recreate(first.site, secrets, passphrase);
}

} // namespace centipede
