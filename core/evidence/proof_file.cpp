#include "core/evidence/proof_file.hpp"

#include "core/part/messages.hpp"
#include "core/proto/evidence.pb.h"

#include <fcntl.h>
#include <unistd.h>

namespace centipede {
namespace {

constexpr std::string_view proofMark = "centipede proof 1\n";
constexpr std::size_t maxProofRecordBytes = maxBodyBytes + mebibyte;

Status append(const Descriptor& file, const proto::ProofRecord& record, const Path& path) {
    Bytes framed(4 + record.ByteSizeLong());
    storeBigEndian32(framed, static_cast<std::uint32_t>(framed.size() - 4));
    record.SerializeWithCachedSizesToArray(&framed[4]);
    return writeAll(file, framed, path);
}

} // namespace

Status ProofWriter::add(const Disclosure& part, const Certificate& signer) {
    if (!lastSigner_) {
        CENTIPEDE_CHECK(replacePublicFile(path_, proofMark));
        CENTIPEDE_TRY(file_, openFile(path_, O_WRONLY | O_APPEND));
    }
    proto::ProofRecord record;
    if (std::exchange(lastSigner_, signer.publicKey()) != signer.publicKey()) {
        record.set_certificate(toString(signer.toDer()));
        CENTIPEDE_CHECK(append(file_, record, path_));
        record.Clear();
    }
    toMessage(part.header, *record.mutable_header());
    record.set_key(toString(part.key.bytes));
    record.set_body(toString(part.body));
    return append(file_, record, path_);
}

Status ProofWriter::sync() {
    return !lastSigner_ || ::fsync(file_.get()) == 0 ? Status() : systemFailure("sync", path_);
}

Result<ProofReader> ProofReader::open(const Path& file) {
    ProofReader reader;
    std::string mark(proofMark.size(), '\0');
    if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) {
        reader.file_.open(file, std::ios::binary);
    }
    if (!reader.file_.read(mark.data(), std::ssize(mark)) || mark != proofMark) {
        return fail(Fault::Corrupt, "it is missing, or is not a proof of version 1");
    }
    return reader;
}

Result<std::optional<ProofReader::Record>> ProofReader::next() {
    if (file_.peek() == std::ifstream::traits_type::eof()) {
        return std::nullopt;
    }
    std::string bytes(4, '\0');
    file_.read(bytes.data(), std::ssize(bytes));
    const std::size_t size = loadBigEndian32(asBytes(bytes));
    bytes.resize(size <= maxProofRecordBytes ? size : 0);
    proto::ProofRecord record;
    if (bytes.empty() || !file_.read(bytes.data(), std::ssize(bytes)) ||
        !record.ParseFromString(bytes)) {
        return fail(Fault::Corrupt, "it is cut short or malformed");
    }
    if (!record.has_header()) {
        return Record(record.certificate());
    }
    CENTIPEDE_TRY(SignedHeader header, fromMessage(record.header()));
    SecretKey key;
    key.bytes = toArray<Hash>(record.key()).value_or(Hash());
    return Record(Disclosure{std::move(header), key, toBytes(record.body())});
}

Status PartJoiner::add(const SignedHeader& header, Part part) {
    if (!last_ || (*last_)->run != header->run) {
        clipper_.beginRun(header->time.from);
    } else if (header->previous != last_->hash()) {
        clipper_.lose(header->time.from, Gap::Kind::Lost, "parts are missing");
    }
    last_ = header;
    return clipper_.add(std::move(part));
}

} // namespace centipede
