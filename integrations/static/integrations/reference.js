"use strict";

const box = document.getElementById("reference");
// The validator is a service on another host.
SwaggerUIBundle({ domNode: box, url: box.dataset.schema, validatorUrl: null, deepLinking: true });
