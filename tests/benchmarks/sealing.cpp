// The sealer, beside the library calls that it cannot do without.

#include "core/base/c_handle.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/made_up.hpp"

#include <isa-l/erasure_code.h>
#include <openssl/evp.h>

namespace centipede::test {
namespace {

constexpr Code sealedCode{.n = 12, .k = 8};

/// AES-256-GCM, Reed-Solomon, SHA-256 of each shard and one signature, with nothing allocated.
class BareCalls {
public:
    explicit BareCalls(std::size_t size) : shard_(size / k), shards_(n * shard_) {
        Bytes matrix(n * k);
        gf_gen_cauchy1_matrix(matrix.data(), n, k);
        ec_init_tables(k, n - k, &matrix[k * k], tables_.data());
        for (std::size_t index = 0; index < n; ++index) {
            rows_.at(index) = &shards_[index * shard_];
        }
    }

    void seal(ByteView video) {
        const std::array<std::uint8_t, 32> secret{};
        std::array<std::uint8_t, 64> signature{};
        std::size_t signatureSize = signature.size();
        Hash hash{};
        int length = 0;
        bool ok = EVP_EncryptInit_ex2(cipher_.get(), aes_.get(), secret.data(), secret.data(),
                                      nullptr) == 1 &&
                  EVP_EncryptUpdate(cipher_.get(), shards_.data(), &length, video.data(),
                                    static_cast<int>(video.size())) == 1 &&
                  EVP_EncryptFinal_ex(cipher_.get(), hash.data(), &length) == 1;
        ec_encode_data(static_cast<int>(shard_), k, n - k, tables_.data(), rows_.data(), &rows_[k]);
        for (const std::uint8_t* row : rows_) {
            ok = ok && EVP_Digest(row, shard_, hash.data(), nullptr, sha_.get(), nullptr) == 1;
        }
        ok = ok && EVP_DigestSignInit(signer_.get(), nullptr, nullptr, nullptr, key_.get()) == 1 &&
             EVP_DigestSign(signer_.get(), signature.data(), &signatureSize, hash.data(),
                            hash.size()) == 1;
        require(ok, "OpenSSL failed");
    }

private:
    static constexpr std::size_t n = sealedCode.n;
    static constexpr std::size_t k = sealedCode.k;

    std::size_t shard_;
    Bytes shards_;
    Bytes tables_ = Bytes(32 * k * (n - k));
    std::array<std::uint8_t*, n> rows_{};
    CHandle<EVP_CIPHER, EVP_CIPHER_free> aes_{EVP_CIPHER_fetch(nullptr, "AES-256-GCM", nullptr)};
    CHandle<EVP_MD, EVP_MD_free> sha_{EVP_MD_fetch(nullptr, "SHA256", nullptr)};
    CHandle<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free> cipher_{EVP_CIPHER_CTX_new()};
    CHandle<EVP_MD_CTX, EVP_MD_CTX_free> signer_{EVP_MD_CTX_new()};
    CHandle<EVP_PKEY, EVP_PKEY_free> key_{EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519")};
};

Row sealAt(double bitsPerSecond) {
    constexpr std::size_t frames = 12;
    const auto frameSize = static_cast<std::size_t>(bitsPerSecond / 8 / 2 / frames) / 8 * 8;
    Bytes video(frames * frameSize);
    SeededRandom(1).fill(video);
    SealingCamera camera;
    const std::vector readers{camera.reader.publicKey()};
    BareCalls bare(video.size());
    std::vector<double> ours;
    std::vector<double> theirs;
    // In turns, so that both meet the same disturbances.
    for (std::size_t index = 0; index < 4000; ++index) {
        Part part = madeUpPart(index, SealingCamera::start);
        part.packets.resize(frames, part.packets.back());
        for (std::size_t frame = 0; frame < frames; ++frame) {
            part.packets[frame].data =
                toString(ByteView(video).subspan(frame * frameSize, frameSize));
        }
        ours.push_back(
            secondsOf([&] { must(camera.sealer.seal(std::move(part), sealedCode, readers)); }));
        theirs.push_back(secondsOf([&] { bare.seal(video); }));
    }
    const double megabytes = static_cast<double>(video.size()) / 1e6;
    const double share = median(theirs) / median(ours);
    return {fmt::format("Seal, code and hash a stream of {} Mbit/s", bitsPerSecond / 1e6),
            fmt::format("{:.0f} MB/s, or {:.0f}%", megabytes / median(ours), 100 * share),
            fmt::format("Bare ISA-L and OpenSSL: {:.0f} MB/s", megabytes / median(theirs)), "85%",
            share >= 0.85};
}

} // namespace

Rows measureSealing() {
    return {sealAt(2e6), sealAt(8e6)};
}

} // namespace centipede::test
