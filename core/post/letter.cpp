#include "core/post/letter.hpp"

#include "core/base/ids.hpp"
#include "core/crypto/deterministic.hpp"
#include "core/drive/paths.hpp"

namespace centipede::drive {
namespace {

constexpr std::uint32_t letterVersion = 1;
constexpr std::string_view letterContext = "centipede letter 1:";
constexpr std::string_view attachmentContext = "centipede attachment 1:";

std::string signedText(const std::string& letter) {
    return std::string(letterContext) + letter;
}

} // namespace

Result<proto::SealedLetter> sealLetter(proto::Letter letter, std::string file,
                                       const Credentials& sender, const PublicKey& reader,
                                       Random& random) {
    proto::SealedLetter sealed;
    letter.set_version(letterVersion);
    if (!file.empty()) {
        letter.set_file_bytes(file.size());
        letter.set_file_hash(toString(sha256({asBytes(file)})));
        CENTIPEDE_TRY(*sealed.mutable_file(),
                      sealTo(reader, attachmentContext, std::move(file), random));
    }
    proto::SignedLetter inner;
    inner.set_letter(letter.SerializeAsString());
    CENTIPEDE_TRY(const Signature signature, sender.key.sign(asBytes(signedText(inner.letter()))));
    inner.set_signature(toString(signature));
    inner.set_certificate(toString(sender.certificate.toDer()));
    CENTIPEDE_TRY(*sealed.mutable_letter(),
                  sealTo(reader, letterContext, inner.SerializeAsString(), random));
    return sealed;
}

Result<OpenedLetter> openLetter(const proto::SealedLetter& sealed, const ReadingKey& reader,
                                const Certificate& authority) {
    CENTIPEDE_TRY(const std::string bytes, openSealed(reader, letterContext, sealed.letter()));
    proto::SignedLetter inner;
    inner.ParseFromString(bytes);
    CENTIPEDE_TRY(const Certificate sender, Certificate::fromDer(asBytes(inner.certificate())));
    OpenedLetter opened{.from = sender.identity().name};
    const auto signature = toArray<Signature>(inner.signature());
    if (!signature || sender.identity().role != Role::Operator || !sender.isIssuedBy(authority) ||
        !verifySignature(sender.publicKey(), asBytes(signedText(inner.letter())), *signature)) {
        return fail(Fault::Corrupt, "none of the site's people signed it");
    }
    const proto::Letter& letter = opened.letter;
    if (!opened.letter.ParseFromString(inner.letter()) || letter.version() != letterVersion ||
        letter.id().size() != sizeof(RunId) || letter.text().size() > longestMessage ||
        (!letter.file_name().empty() && !pathIn("/", letter.file_name()))) {
        return fail(Fault::Corrupt, "it is malformed, or not of format version {}", letterVersion);
    }
    return opened;
}

Result<std::string> openAttachment(const proto::SealedLetter& sealed, const proto::Letter& letter,
                                   const ReadingKey& reader) {
    if (letter.file_bytes() == 0) {
        return "";
    }
    CENTIPEDE_TRY(std::string file, openSealed(reader, attachmentContext, sealed.file()));
    if (asText(sha256({asBytes(file)})) != letter.file_hash() ||
        file.size() != letter.file_bytes()) {
        return fail(Fault::Corrupt, "its file is not the one that was signed");
    }
    return file;
}

} // namespace centipede::drive
