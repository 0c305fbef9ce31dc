#include "core/coding/reed_solomon.hpp"

#include <isa-l/erasure_code.h>

#include <algorithm>
#include <vector>

namespace centipede {
namespace {

constexpr std::size_t tableBytesPerCoefficient = 32;

Bytes makeTables(std::size_t k, Bytes rows) {
    Bytes tables(rows.size() * tableBytesPerCoefficient);
    ec_init_tables(static_cast<int>(k), static_cast<int>(rows.size() / k), rows.data(),
                   tables.data());
    return tables;
}

/// ISA-L only reads the tables and the sources, but does not declare them const.
std::uint8_t* unconst(const std::uint8_t* bytes) {
    return const_cast<std::uint8_t*>(bytes);
}

void multiply(const Bytes& tables, std::size_t shardSize, std::vector<std::uint8_t*> sources,
              std::vector<std::uint8_t*> targets) {
    if (!targets.empty() && shardSize > 0) {
        ec_encode_data(static_cast<int>(shardSize), static_cast<int>(sources.size()),
                       static_cast<int>(targets.size()), unconst(tables.data()), sources.data(),
                       targets.data());
    }
}

void appendRow(Bytes& rows, ByteView matrix, std::size_t row, std::size_t k) {
    const ByteView wanted = matrix.subspan(row * k, k);
    rows.insert(rows.end(), wanted.begin(), wanted.end());
}

} // namespace

ReedSolomon::ReedSolomon(Code code) : code_(code), matrix_(code.n * code.k) {
    gf_gen_cauchy1_matrix(matrix_.data(), static_cast<int>(code.n), static_cast<int>(code.k));
    const ByteView parityRows = ByteView(matrix_).subspan(code.k * code.k);
    parityTables_ = makeTables(code.k, Bytes(parityRows.begin(), parityRows.end()));
}

std::size_t ReedSolomon::shardSize(std::size_t dataSize) const {
    return (dataSize + code_.k - 1) / code_.k;
}

void ReedSolomon::encode(ByteSpan shards) const {
    const std::size_t size = shards.size() / code_.n;
    std::vector<std::uint8_t*> data;
    std::vector<std::uint8_t*> parity;
    for (std::size_t index = 0; index < code_.n; ++index) {
        (index < code_.k ? data : parity).push_back(shards.subspan(index * size).data());
    }
    multiply(parityTables_, size, std::move(data), std::move(parity));
}

Result<Bytes> ReedSolomon::decode(std::span<const NumberedShard> shards) const {
    const std::size_t k = code_.k;
    if (shards.size() < k) {
        return fail(Fault::Unavailable, "{} shards cannot rebuild a part that needs {}",
                    shards.size(), k);
    }
    const std::size_t size = shards.front().bytes.size();
    Bytes data(k * size);
    Bytes chosenRows;
    std::vector<bool> present(code_.n);
    std::vector<std::uint8_t*> sources;
    for (const NumberedShard& shard : shards.first(k)) {
        if (shard.index >= code_.n || present[shard.index] || shard.bytes.size() != size) {
            return fail(Fault::Corrupt, "shard {} is repeated, out of range or of the wrong size",
                        shard.index);
        }
        present[shard.index] = true;
        sources.push_back(unconst(shard.bytes.data()));
        appendRow(chosenRows, matrix_, shard.index, k);
        if (shard.index < k) {
            std::ranges::copy(shard.bytes, ByteSpan(data).subspan(shard.index * size).begin());
        }
    }

    Bytes inverse(k * k);
    if (gf_invert_matrix(chosenRows.data(), inverse.data(), static_cast<int>(k)) != 0) {
        return fail(Fault::Internal, "ISA-L could not invert the coding matrix");
    }
    Bytes missingRows;
    std::vector<std::uint8_t*> targets;
    for (std::size_t index = 0; index < k; ++index) {
        if (!present[index]) {
            appendRow(missingRows, inverse, index, k);
            targets.push_back(ByteSpan(data).subspan(index * size).data());
        }
    }
    multiply(makeTables(k, std::move(missingRows)), size, std::move(sources), std::move(targets));
    return data;
}

} // namespace centipede
