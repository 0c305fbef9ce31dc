#include "core/evidence/manifest.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"

#include <nlohmann/json.hpp>

#include <charconv>

namespace centipede {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view manifestFormat = "centipede-export";
constexpr int manifestVersion = 1;
constexpr std::size_t maxManifestBytes = 64 * mebibyte;
constexpr int deepestManifest = 8;

/// Thrown only within this file, among the JSON library's own.
struct Malformed : std::runtime_error {
    using std::runtime_error::runtime_error;
};

template <class Value>
Value needed(Result<Value> result) {
    if (!result) {
        throw Malformed(result.error().message);
    }
    return std::move(*result);
}

Json rangeAsJson(TimeRange time) {
    return {{"from", time.from == earliestTime ? Json() : Json(formatTime(time.from))},
            {"to", time.to == latestTime ? Json() : Json(formatTime(time.to))}};
}

WallTime timeIn(const Json& json, WallTime fallback = earliestTime) {
    return json.is_null() ? fallback : needed(parseTime(json.get<std::string>()));
}

TimeRange rangeIn(const Json& json) {
    return {timeIn(json.at("from")), timeIn(json.at("to"), latestTime)};
}

Hash hashIn(const Json& json) {
    const auto hex = json.get<std::string>();
    Hash hash{};
    for (std::size_t at = 0; at < hash.size() && hex.size() == 2 * hash.size(); ++at) {
        std::from_chars(&hex[2 * at], &hex[2 * at + 2], hash.at(at), 16);
    }
    if (toHex(hash) != hex) {
        throw Malformed("a hash is not 64 hexadecimal digits");
    }
    return hash;
}

/// A name that could lead out of the folder is refused.
std::string fileNameIn(const Json& json) {
    auto name = json.get<std::string>();
    if (name.empty() || name.starts_with('.') || name.contains('/') || hasControlCharacters(name)) {
        throw Malformed(fmt::format("{} is not a plain file name", quote(name)));
    }
    return name;
}

Json cameraAsJson(const ExportedCamera& camera) {
    Json json{{"id", camera.id.text()}, {"name", camera.name}};
    if (camera.position) {
        json["lat"] = camera.position->lat;
        json["lon"] = camera.position->lon;
    }
    json["proof"] = camera.proof.empty() ? Json() : Json(camera.proof);
    json["videos"] = camera.videos;
    json["parts"] = camera.parts;
    json["frames"] = camera.frames;
    json["captured"] = camera.captured ? rangeAsJson(*camera.captured) : Json();
    json["gaps"] = Json::array();
    for (const Gap& gap : camera.gaps) {
        json["gaps"].emplace_back(rangeAsJson(gap.time))["reason"] = gap.reason;
    }
    json["uncertain"] = Json::array();
    std::ranges::transform(camera.uncertain, std::back_inserter(json["uncertain"]), rangeAsJson);
    return json;
}

ExportedCamera cameraIn(const Json& json) {
    ExportedCamera camera{.id = CameraId(json.at("id").get<std::string>()),
                          .name = printable(json.at("name").get<std::string>()),
                          .proof = json.at("proof").is_null() ? "" : fileNameIn(json.at("proof")),
                          .parts = json.at("parts").get<std::size_t>(),
                          .frames = json.at("frames").get<std::size_t>()};
    if (json.contains("lat")) {
        camera.position = {json.at("lat").get<double>(), json.at("lon").get<double>()};
    }
    if (!json.at("captured").is_null()) {
        camera.captured = rangeIn(json.at("captured"));
    }
    std::ranges::transform(json.at("videos"), std::back_inserter(camera.videos), fileNameIn);
    std::ranges::transform(json.at("uncertain"), std::back_inserter(camera.uncertain), rangeIn);
    for (const Json& gap : json.at("gaps")) {
        camera.gaps.push_back(
            {.time = rangeIn(gap), .reason = printable(gap.at("reason").get<std::string>())});
    }
    return camera;
}

SignedManifest manifestIn(const Json& json, std::string_view text, std::string_view signature) {
    const Json& exported = json.at("exported");
    const Certificate authority =
        needed(Certificate::fromPem(json.at("site").at("authority").get<std::string>()));
    const Certificate signer =
        needed(Certificate::fromPem(exported.at("certificate").get<std::string>()));
    Manifest manifest{.site = printable(json.at("site").at("name").get<std::string>()),
                      .fingerprint = fingerprintOf(authority),
                      .by = printable(signer.identity().name),
                      .made = timeIn(exported.at("at")),
                      .reason = printable(exported.at("reason").get<std::string>(), 1000),
                      .wanted = rangeIn(json.at("wanted"))};
    if (const Json& audit = json.at("audit"); !audit.is_null()) {
        manifest.auditNumber = audit.at("number").get<std::uint64_t>();
        manifest.auditHash = hashIn(audit.at("hash"));
    }
    std::ranges::transform(json.at("cameras"), std::back_inserter(manifest.cameras), cameraIn);
    for (const Json& file : json.at("files")) {
        manifest.files.push_back({.name = fileNameIn(file.at("name")),
                                  .bytes = file.at("bytes").get<std::uint64_t>(),
                                  .hash = hashIn(file.at("sha256"))});
    }
    const auto bytes = toArray<Signature>(signature);
    return {.manifest = std::move(manifest),
            .authority = authority,
            .authentic = bytes && signer.identity().role == Role::Operator &&
                         signer.isIssuedBy(authority) &&
                         verifySignature(signer.publicKey(), asBytes(text), *bytes)};
}

std::string readIfOrdinary(const Path& file, std::size_t maxBytes) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(file, ignored) ? readFile(file, maxBytes).value_or("")
                                                           : "";
}

} // namespace

std::string ExportedCamera::fullLabel() const {
    return name.empty() || name == id.text() ? printable(id.text())
                                             : fmt::format("{} ({})", name, printable(id.text()));
}

std::optional<TimeRange> ExportedCamera::undeclaredIn(TimeRange time, Duration slack) const {
    std::vector<Gap> ordered = gaps;
    std::ranges::sort(ordered, {}, [](const Gap& gap) { return gap.time.from; });
    for (const Gap& gap : ordered) {
        if (gap.time.from > time.from + slack) {
            time.to = std::min(time.to, gap.time.from);
            break;
        }
        time.from = std::max(time.from, gap.time.to);
    }
    return time.length() > slack ? std::optional(time) : std::nullopt;
}

std::optional<TimeRange> ExportedCamera::undeclaredAtEdges(TimeRange wanted, WallTime end) const {
    // About the time from one frame to the next.
    constexpr Duration slack = 100ms;
    const auto before = wanted.from > earliestTime && captured
                            ? undeclaredIn({wanted.from, captured->from}, slack)
                            : std::nullopt;
    return before || wanted.to == latestTime ? before : undeclaredIn({end, wanted.to}, slack);
}

bool Manifest::hasGaps() const {
    return std::ranges::any_of(cameras, [](const ExportedCamera& camera) {
        return !camera.gaps.empty() || camera.frames == 0;
    });
}

Status writeManifest(const Path& folder, const Manifest& manifest, const Credentials& signer) {
    CENTIPEDE_TRY(const std::string authority, signer.authority.toPem());
    CENTIPEDE_TRY(const std::string certificate, signer.certificate.toPem());
    Json json{{"format", manifestFormat},
              {"version", manifestVersion},
              {"site",
               {{"name", manifest.site},
                {"fingerprint", manifest.fingerprint},
                {"authority", authority}}},
              {"exported",
               {{"by", manifest.by},
                {"at", formatTime(manifest.made)},
                {"reason", manifest.reason},
                {"certificate", certificate}}},
              {"wanted", rangeAsJson(manifest.wanted)},
              {"audit", manifest.auditNumber == 0 ? Json()
                                                  : Json{{"number", manifest.auditNumber},
                                                         {"hash", toHex(manifest.auditHash)}}}};
    std::ranges::transform(manifest.cameras, std::back_inserter(json["cameras"]), cameraAsJson);
    for (const ExportedFile& file : manifest.files) {
        json["files"].push_back(
            {{"name", file.name}, {"bytes", file.bytes}, {"sha256", toHex(file.hash)}});
    }
    // It begins with a brace, as nothing else does that this key signs.
    const std::string text = json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
    CENTIPEDE_TRY(const Signature signature, signer.key.sign(asBytes(text)));
    CENTIPEDE_CHECK(replacePublicFile(folder / manifestSignatureName, asText(signature)));
    return replacePublicFile(folder / manifestName, text);
}

Result<SignedManifest> readManifest(const Path& folder) {
    if (!pathExists(folder / manifestName)) {
        return fail(pathExists(folder / manifestSignatureName) ? Fault::Corrupt : Fault::BadInput,
                    "{} is not the folder of an export: it has no {}", folder.native(),
                    manifestName);
    }
    const std::string text = readIfOrdinary(folder / manifestName, maxManifestBytes);
    try {
        const Json json = Json::parse(text, [](int depth, Json::parse_event_t, const Json&) {
            return depth <= deepestManifest ? true : throw Malformed("it is nested too deeply");
        });
        if (json.at("format") != manifestFormat || json.at("version") != manifestVersion) {
            return fail(Fault::BadInput, "{} is not a Centipede export of version {}",
                        folder.native(), manifestVersion);
        }
        return manifestIn(json, text, readIfOrdinary(folder / manifestSignatureName, kibibyte));
    } catch (const std::exception& error) {
        return fail(Fault::Corrupt, "{} is malformed, or over {} MiB: {}", manifestName,
                    maxManifestBytes / mebibyte, printable(error.what()));
    }
}

Result<ExportedFile> measureFile(const Path& file) {
    std::error_code error;
    const std::uintmax_t bytes = std::filesystem::file_size(file, error);
    if (error) {
        return fail(Fault::NotFound, "{} is missing", quote(file.filename().native()));
    }
    CENTIPEDE_TRY(const Hash hash, sha256OfFile(file));
    return ExportedFile{.name = file.filename(), .bytes = bytes, .hash = hash};
}

} // namespace centipede
