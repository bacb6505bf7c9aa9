FROM python:3.11-slim AS build
RUN python -m venv /opt/yakkan
ENV PATH=/opt/yakkan/bin:$PATH
WORKDIR /source
COPY requirements/base.txt requirements/
RUN pip install -r requirements/base.txt
COPY . .
RUN pip wheel --no-deps --wheel-dir dist . && pip install --no-index dist/yakkan-*.whl

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home yakkan && install -d -o yakkan -g yakkan -m 700 /data
COPY --from=build /opt/yakkan /opt/yakkan
ENV PATH=/opt/yakkan/bin:$PATH PYTHONUNBUFFERED=1 YAKKAN_DATA_DIR=/data
USER yakkan
WORKDIR /home/yakkan
VOLUME /data
EXPOSE 8000
CMD ["yakkan", "serve", "--host", "0.0.0.0", "--port", "8000"]
